import { allocateRing, Ring, type RingMemory } from '../shared/ring.js';

const RECORD_SAMPLES = 256;
/** 11 s at 48 kHz, so that a recording plays on while the main thread is held up. */
const RECORDS = 2048;

export function allocateTape(): RingMemory {
  // A slot of eight bytes holds one stereo sample.
  return allocateRing(RECORDS, RECORD_SAMPLES);
}

/** One end of a recording on its way from the main thread to the audio thread. */
export class Tape {
  private readonly ring: Ring;
  private readonly samples: Float32Array;
  private place = 0;

  constructor(memory: RingMemory) {
    this.ring = new Ring(memory);
    this.samples = new Float32Array(memory.buffer, this.ring.slots.byteOffset);
  }

  /** Writes from `from` on until the tape is full, and returns how far it came. */
  record(left: Float32Array, right: Float32Array | null, from: number): number {
    for (let i = from; i < left.length; ) {
      const at = this.ring.claim();
      if (at < 0) return i;
      for (; i < left.length && this.place < RECORD_SAMPLES; i++, this.place++) {
        this.samples[2 * (at + this.place)] = left[i];
        this.samples[2 * (at + this.place) + 1] = right ? right[i] : 0;
      }
      if (this.place < RECORD_SAMPLES) break;
      this.place = 0;
      this.ring.commit();
    }
    return left.length;
  }

  /** The silence that completes the last record. */
  leadOut(): Float32Array {
    return new Float32Array((RECORD_SAMPLES - this.place) % RECORD_SAMPLES);
  }

  /** Fills both channels, with silence once the tape runs out. */
  play(left: Float32Array, right: Float32Array): void {
    for (let i = 0; i < left.length; ) {
      const at = this.ring.peek();
      if (at < 0) {
        left.fill(0, i);
        right.fill(0, i);
        return;
      }
      for (; i < left.length && this.place < RECORD_SAMPLES; i++, this.place++) {
        left[i] = this.samples[2 * (at + this.place)];
        right[i] = this.samples[2 * (at + this.place) + 1];
      }
      if (this.place < RECORD_SAMPLES) return;
      this.place = 0;
      this.ring.release();
    }
  }

  /** Passes over samples that an overrun lost. */
  skip(count: number): void {
    for (this.place += count; this.place >= RECORD_SAMPLES && this.ring.peek() >= 0; this.place -= RECORD_SAMPLES)
      this.ring.release();
    if (this.ring.peek() < 0) this.place = 0;
  }
}
