import type { Clock } from './clock.js';

/** Time that passes only when someone sleeps, for replay and tests. */
export class VirtualClock implements Clock {
  constructor(private timeS: number = 0) {}

  nowS(): number {
    return this.timeS;
  }

  sleepUntil(monotonicS: number): void {
    if (monotonicS > this.timeS) this.timeS = monotonicS;
  }
}
