const WRITTEN = 0;
const READ = 1;
const HEADER_BYTES = 8;

/** Plain data, which can be posted to another thread. */
export interface RingMemory {
  readonly buffer: SharedArrayBuffer;
  readonly slotsPerRecord: number;
}

/** `capacity` must be a power of two, so that the counters may wrap. */
export function allocateRing(capacity: number, slotsPerRecord: number): RingMemory {
  return { buffer: new SharedArrayBuffer(HEADER_BYTES + 8 * capacity * slotsPerRecord), slotsPerRecord };
}

/** A queue of numeric records from one thread to one other. Neither side waits, copies or allocates. */
export class Ring {
  readonly slots: Float64Array;
  private readonly counters: Int32Array;
  private readonly slotsPerRecord: number;
  private readonly capacity: number;

  constructor({ buffer, slotsPerRecord }: RingMemory) {
    this.counters = new Int32Array(buffer, 0, 2);
    this.slots = new Float64Array(buffer, HEADER_BYTES);
    this.slotsPerRecord = slotsPerRecord;
    this.capacity = this.slots.length / slotsPerRecord;
  }

  /** Where in `slots` to write the next record, or -1 if the ring is full. */
  claim(): number {
    return this.length === this.capacity ? -1 : this.placeOf(WRITTEN);
  }

  /** Hands the claimed record to the reader. */
  commit(): void {
    Atomics.add(this.counters, WRITTEN, 1);
  }

  /** Where in `slots` the oldest record is, or -1 if there is none. */
  peek(): number {
    return this.length === 0 ? -1 : this.placeOf(READ);
  }

  /** Hands the oldest record's place back to the writer. */
  release(): void {
    Atomics.add(this.counters, READ, 1);
  }

  private get length(): number {
    return (Atomics.load(this.counters, WRITTEN) - Atomics.load(this.counters, READ)) | 0;
  }

  private placeOf(counter: number): number {
    return (Atomics.load(this.counters, counter) & (this.capacity - 1)) * this.slotsPerRecord;
  }
}
