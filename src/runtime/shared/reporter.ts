import type { DeviceStatus, LogEntry } from '../../ui/box.js';

/** A total in shared memory. Adding to it allocates nothing, so it suits the timing path. */
export class Counter {
  readonly cell = new Float64Array(new SharedArrayBuffer(8));

  add(amount = 1): void {
    this.cell[0] += amount;
  }
}

export type Report =
  | { readonly type: 'log'; readonly entry: LogEntry }
  | { readonly type: 'device' | 'retired'; readonly device: DeviceStatus }
  | { readonly type: 'counter'; readonly name: string; readonly cell: Float64Array }
  | { readonly type: 'task'; readonly name: string; readonly message: unknown };

/** How any thread tells the main thread something. Each call allocates, so call them on a change only. */
export class Reporter {
  private readonly counters = new Map<string, Counter>();

  constructor(readonly send: (report: Report) => void) {}

  log(entry: LogEntry): void {
    this.send({ type: 'log', entry });
  }

  device(device: DeviceStatus): void {
    this.send({ type: 'device', device });
  }

  /** The total of this name in the box's status. */
  counter(name: string): Counter {
    let counter = this.counters.get(name);
    if (!counter) {
      counter = new Counter();
      this.counters.set(name, counter);
      this.send({ type: 'counter', name, cell: counter.cell });
    }
    return counter;
  }
}
