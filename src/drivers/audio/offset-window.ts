const SIZE = 15;

/** The latest readings of an offset that should be constant. Their median ignores one that was disturbed. */
export class OffsetWindow {
  /** Both are of the last full window. */
  median = 0;
  spread = 0;
  /** Set this, then call `add`: as an argument it would be boxed on the heap. */
  reading = 0;
  private readonly sorted = new Float64Array(SIZE);
  private count = 0;

  /** Returns true when that filled the window, which then starts again. */
  add(): boolean {
    const { sorted, reading } = this;
    let place = this.count++;
    for (; place > 0 && sorted[place - 1] > reading; place--) sorted[place] = sorted[place - 1];
    sorted[place] = reading;
    if (this.count < SIZE) return false;
    this.median = sorted[SIZE >> 1];
    this.spread = sorted[SIZE - 1] - sorted[0];
    this.clear();
    return true;
  }

  clear(): void {
    this.count = 0;
  }
}
