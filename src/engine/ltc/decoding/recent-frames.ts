// The last few frames that were read, believed or not. The latest has age 1.
import { WORD_BITS } from '../word.js';
import { Reading, UNLINKED } from './reading.js';

const RING_MASK = 15;
/** How far apart two frames may lie and still be neighbours. */
const GAP_TOLERANCE_FRAMES = 1.5 / WORD_BITS;
/** A run is remembered across this many frames that are damaged or missing. */
const RUN_MEMORY_FRAMES = 6;

function framesBetween(earlier: Reading, later: Reading): number {
  return (later.start - earlier.end) / (later.end - later.start);
}

/** Whether `later` has read some of the same stretch again, as another clock may. */
export function overlap(earlier: Reading, later: Reading): boolean {
  return framesBetween(earlier, later) < -GAP_TOLERANCE_FRAMES;
}

/** Whether one frame starts where the other ends, in the same direction. */
export function touch(earlier: Reading, later: Reading): boolean {
  return earlier.reverse === later.reverse && Math.abs(framesBetween(earlier, later)) <= GAP_TOLERANCE_FRAMES;
}

export class RecentFrames {
  private readonly ring = Array.from({ length: RING_MASK + 1 }, () => new Reading());
  private head = 0;

  /** Age 0 is the reading to fill in next. */
  at(age: number): Reading {
    return this.ring[(this.head - age) & RING_MASK];
  }

  /** The reading of age 0 becomes the latest. */
  advance(): void {
    this.head = (this.head + 1) & RING_MASK;
  }

  /** Takes out the latest, and keeps the reading of age 0. */
  dropLatest(): void {
    const next = this.at(0);
    this.ring[this.head] = this.at(1);
    this.head = (this.head - 1) & RING_MASK;
    this.ring[this.head] = next;
  }

  forget(): void {
    for (const reading of this.ring) reading.isValid = false;
  }

  /** The last proven frame of a run that was playing shortly before the frame of this age, in its direction. */
  runBefore(age: number): Reading | null {
    const reading = this.at(age);
    for (let older = age + 1; older <= RING_MASK; older++) {
      const earlier = this.at(older);
      if (!earlier.isValid || !earlier.isProven || (earlier.link === UNLINKED && !earlier.isRepeat)) continue;
      const isNear = earlier.reverse === reading.reverse && framesBetween(earlier, reading) < RUN_MEMORY_FRAMES;
      return isNear ? earlier : null;
    }
    return null;
  }
}
