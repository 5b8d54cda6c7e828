const COPIES = 4;
const HEADER_BYTES = 8;

export function allocateLatest(slots: number): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + 8 * COPIES * slots);
}

/**
 * The newest of a record that one thread writes and any thread reads. The writer fills a spare copy, so a reader
 * never waits for a writer that it has pre-empted, and a writer that dies half way spoils nothing.
 */
export class Latest {
  /** This thread's own copy: fill it before `publish`, or read it after `refresh`. */
  readonly slots: Float64Array;
  private readonly version: Int32Array;
  private readonly copies: Float64Array[];
  private versionRead = 0;

  constructor(buffer: SharedArrayBuffer) {
    const length = (buffer.byteLength - HEADER_BYTES) / 8 / COPIES;
    this.slots = new Float64Array(length);
    this.version = new Int32Array(buffer, 0, 1);
    this.copies = Array.from(
      { length: COPIES },
      (_, i) => new Float64Array(buffer, HEADER_BYTES + 8 * i * length, length),
    );
  }

  publish(): void {
    this.copies[(Atomics.load(this.version, 0) + 1) & (COPIES - 1)].set(this.slots);
    Atomics.add(this.version, 0, 1);
  }

  /** Returns whether there was a newer record. */
  refresh(): boolean {
    for (;;) {
      const version = Atomics.load(this.version, 0);
      if (version === this.versionRead) return false;
      this.slots.set(this.copies[version & (COPIES - 1)]);
      // Unlike a load, adding nothing cannot be reordered ahead of the copy on ARM.
      if (((Atomics.add(this.version, 0, 0) - version) | 0) < COPIES - 1) {
        this.versionRead = version;
        return true;
      }
    }
  }
}
