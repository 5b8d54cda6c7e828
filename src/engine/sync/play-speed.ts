import { framesPerSecond } from '../timecode/rate.js';
import type { Run } from './run.js';
import type { Timeline } from './timeline.js';
import { TUNING } from './tuning.js';

/** The best measure of a source's play speed, for jam. It outlasts a jump, and a deck that winds down as it stops. */
export class PlaySpeed {
  /** As a share of the source's rate, and the frames that it was measured over. */
  private share = 1;
  private measuredFrames = 0;
  /** A source that holds a steady varispeed is meant to run at it. */
  private holdsVarispeed = false;

  private isKnown = false;

  /** Another source has taken over. Until that has been measured, the last one's speed is the best there is. */
  measureAnew(): void {
    this.measuredFrames = 0;
  }

  measure({ fit, rate }: Readonly<Run>): void {
    const share = Math.abs(fit.steadyFps) / framesPerSecond(rate);
    const isSteady = fit.steadyFrames >= TUNING.steadyFrames;
    this.holdsVarispeed = isSteady && Math.abs(share - 1) > TUNING.standardSpeedShare;
    if (!isSteady || this.holdsVarispeed) return;
    const changed = Math.abs(share - this.share) > 10 * fit.steadyErrorShare + TUNING.sameCrystalShare;
    if (!changed && fit.steadyFrames < this.measuredFrames) return;
    this.share = share;
    this.isKnown = true;
    this.measuredFrames = fit.steadyFrames;
  }

  applyTo(line: Timeline): void {
    if (!this.isKnown || this.holdsVarispeed) return;
    line.framesPerSecond = Math.sign(line.framesPerSecond) * this.share * framesPerSecond(line.rate);
  }
}
