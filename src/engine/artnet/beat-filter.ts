import { framesPerSecond, type Rate } from '../timecode/rate.js';

/** Plain steps before a repeat or a skip, for it to be a beat. Closer ones average out as jitter. */
const MIN_PLAIN_STEPS = 4;
const SLIP_FRAMES = 0.6;
/** 30 Hz beats with 29.97 fps every 33 s. */
const MAX_BEAT_S = 45;
const MAX_LATE_FRAMES = 1.5;
/** A beat names no frame more than a frame late. Jitter may, but not this many in a row, so then the source slipped. */
const LATE_FRAMES = 1.05;
const LATE_STEPS = 4;
/** Lets the estimate follow a sender whose clock is slow. */
const LEAK = 150e-6;

/** A move from one label to a later one. */
export interface Step {
  frames: number;
  rate: Rate;
  /** Whether the label before was named more than once. */
  followsRepeat: boolean;
  atS: number;
}

/**
 * A sender that refreshes at nearly its frame rate names frames ever later, or earlier, until it skips or repeats one.
 * Once it has, frames are dated by its earliest packets, so that the outputs do not slip a frame at each beat.
 */
export class BeatFilter {
  private arrivedS = Number.NaN;
  private datedS = 0;
  private beatS = Number.NEGATIVE_INFINITY;
  private plainSteps = 0;
  private lateSteps = 0;

  reset(): void {
    this.arrivedS = Number.NaN;
    this.beatS = Number.NEGATIVE_INFINITY;
    this.plainSteps = 0;
  }

  /** Changes `step.atS` from its arrival to when its frame began. */
  date(step: Step): void {
    const { atS, frames } = step;
    const frameS = 1 / framesPerSecond(step.rate);
    const slipFrames = (atS - this.arrivedS) / frameS - frames;
    const slips = step.followsRepeat ? slipFrames > SLIP_FRAMES : frames === 2 && slipFrames < -SLIP_FRAMES;
    if (slips && (this.plainSteps >= MIN_PLAIN_STEPS || atS - this.beatS < MAX_BEAT_S)) this.beatS = atS;
    this.plainSteps = frames === 1 && !step.followsRepeat ? Math.min(this.plainSteps + 1, MIN_PLAIN_STEPS) : 0;
    const expectedS = this.datedS + frames * frameS * (1 + LEAK);
    this.lateSteps = atS - expectedS > LATE_FRAMES * frameS ? this.lateSteps + 1 : 0;
    if (atS - expectedS > MAX_LATE_FRAMES * frameS || this.lateSteps >= LATE_STEPS)
      this.beatS = Number.NEGATIVE_INFINITY;
    this.arrivedS = atS;
    this.datedS = step.atS = atS - this.beatS < MAX_BEAT_S ? Math.min(atS, expectedS) : atS;
  }
}
