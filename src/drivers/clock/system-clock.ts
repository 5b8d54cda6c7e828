import { type Addon, addon } from '../system/addon.js';
import type { Clock } from './clock.js';

class NativeClock implements Clock {
  private readonly timeS = new Float64Array(1);
  private readonly noDescriptors = new Int32Array(0);

  constructor(private readonly native: Addon) {}

  nowS(): number {
    this.native.now(this.timeS);
    return this.timeS[0];
  }

  sleepUntil(monotonicS: number): void {
    this.timeS[0] = monotonicS;
    this.native.waitUntil(this.timeS, this.noDescriptors, 0);
  }
}

class PortableClock implements Clock {
  private readonly neverSignalled = new Int32Array(new SharedArrayBuffer(4));

  nowS(): number {
    const time = process.hrtime();
    return time[0] + time[1] * 1e-9;
  }

  sleepUntil(monotonicS: number): void {
    for (let leftS = monotonicS - this.nowS(); leftS > 0; leftS = monotonicS - this.nowS()) {
      Atomics.wait(this.neverSignalled, 0, 0, leftS * 1000);
    }
  }
}

/** The system's monotonic clock: the one behind `process.hrtime`, ALSA's timestamps and those of packets. */
export const systemClock: Clock = addon ? new NativeClock(addon) : new PortableClock();
