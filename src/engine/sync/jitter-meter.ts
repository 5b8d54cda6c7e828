import type { Passing } from './fading-line.js';

const MEMORY_POINTS = 64;
/** Once this many points are in, a single wild one can raise the figure only so far. */
const SETTLED_POINTS = 16;
const MAX_SIGMAS = 5;
/** With fewer points than this, the figure is no less than the one that was assumed. */
const TELLING_POINTS = 8;

/** Measures a source's timing scatter from each three points in a row, so that its speed does not matter. */
export class JitterMeter {
  jitterS = 0;
  private assumedS = 0;
  private variance = 0;
  private count = 0;
  private lastFrame = 0;
  private lastS = 0;
  private stepFrames = 0;
  private stepS = 0;

  get settled(): boolean {
    return this.count > SETTLED_POINTS;
  }

  start(assumedJitterS: number): void {
    this.jitterS = this.assumedS = assumedJitterS;
    this.count = 0;
  }

  add(point: Readonly<Passing>): void {
    const stepFrames = point.frame - this.lastFrame;
    const stepS = point.atS - this.lastS;
    const ratio = stepFrames / this.stepFrames;
    if (++this.count > 2 && Math.abs(ratio) < 3) {
      const old = this.variance;
      const variance = (stepS - ratio * this.stepS) ** 2 / (1 + (1 + ratio) ** 2 + ratio ** 2);
      const bounded = this.settled ? Math.min(variance, MAX_SIGMAS ** 2 * old + 1e-12) : variance;
      this.count = Math.min(this.count, MEMORY_POINTS);
      this.variance = old + (bounded - old) / (this.count - 2);
      this.jitterS = Math.max(Math.sqrt(this.variance), this.count < TELLING_POINTS ? this.assumedS : 0);
    }
    this.lastFrame = point.frame;
    this.lastS = point.atS;
    this.stepFrames = stepFrames;
    this.stepS = stepS;
  }
}
