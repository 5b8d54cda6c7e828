import { systemClock } from '../clock/system-clock.js';
import { addon } from './addon.js';
import { errnoText } from './errno.js';

const MAX_WATCHED = 30;
const POLL_INTERVAL_S = 0.001;

/** Blocks a thread until a deadline or until input comes. */
export class DescriptorWaiter {
  private readonly deadlineS = new Float64Array(1);
  private descriptors = new Int32Array(0);
  /** A bit for each input that cannot wake the thread. */
  private polled = 0;

  /** Replaces what is watched. A descriptor of -1, and without the addon any, is polled each millisecond. */
  watch(descriptors: readonly number[]): void {
    if (descriptors.length > MAX_WATCHED) throw new RangeError(`at most ${MAX_WATCHED} inputs can be watched`);
    this.descriptors = Int32Array.from(descriptors);
    this.polled = descriptors.reduce((bits, descriptor, i) => (addon && descriptor >= 0 ? bits : bits | (1 << i)), 0);
  }

  /** Returns a mask in which bit i says that descriptor i is worth reading. It may return before the deadline. */
  waitUntil(monotonicS: number): number {
    this.deadlineS[0] = this.polled ? Math.min(monotonicS, systemClock.nowS() + POLL_INTERVAL_S) : monotonicS;
    if (!addon) {
      systemClock.sleepUntil(this.deadlineS[0]);
      return this.polled;
    }
    const ready = addon.waitUntil(this.deadlineS, this.descriptors, this.descriptors.length);
    if (ready < 0) throw new Error(`waiting for input failed: ${errnoText(ready)}`);
    return ready | this.polled;
  }
}
