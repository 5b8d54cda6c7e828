/** Sums the counters of all threads by name. Those of a thread that has ended keep what they had reached. */
export class Totals {
  private readonly cells = new Map<string, Map<string, Float64Array>>();
  private readonly earlier = new Map<string, number>();

  track(thread: string, name: string, cell: Float64Array): void {
    const byThread = this.cells.get(name) ?? new Map<string, Float64Array>();
    this.earlier.set(name, (this.earlier.get(name) ?? 0) + (byThread.get(thread)?.[0] ?? 0));
    this.cells.set(name, byThread.set(thread, cell));
  }

  read(): Record<string, number> {
    const totals: Record<string, number> = {};
    for (const [name, byThread] of this.cells) {
      totals[name] = this.earlier.get(name) ?? 0;
      for (const cell of byThread.values()) totals[name] += cell[0];
    }
    return totals;
  }
}
