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
/** Art-Net calls 23.976 fps 24, and 29.97 non-drop 30, so frames may be this much longer than their rate says. */
const PULL_DOWN = 1.001;
/** The pace of packets is measured over this many frames without a slip, and must be this near to count. */
const PACE_FRAMES = 50;
const PACE_MARGIN = 500e-6;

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
  /** 1 or PULL_DOWN, and the measurement that is under way. */
  private pace = 1;
  private pacedFrames = 0;
  private pacedSinceS = Number.NaN;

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
    // After a packet that was held up, the next only seems early.
    const isSteady = Math.abs(slipFrames) < SLIP_FRAMES;
    this.plainSteps =
      isSteady && frames === 1 && !step.followsRepeat ? Math.min(this.plainSteps + 1, MIN_PLAIN_STEPS) : 0;
    this.measurePace(step, isSteady);
    const expectedS = this.datedS + frames * frameS * this.pace * (1 + LEAK);
    this.lateSteps = atS - expectedS > LATE_FRAMES * frameS ? this.lateSteps + 1 : 0;
    if (atS - expectedS > MAX_LATE_FRAMES * frameS || this.lateSteps >= LATE_STEPS)
      this.beatS = Number.NEGATIVE_INFINITY;
    this.arrivedS = atS;
    this.datedS = step.atS = atS - this.beatS < MAX_BEAT_S ? Math.min(atS, expectedS) : atS;
  }

  /** A small jump looks like a beat, and must not make a sender that keeps a true rate seem to keep the other. */
  private measurePace(step: Readonly<Step>, isSteady: boolean): void {
    this.pacedFrames += step.frames;
    if (isSteady && this.pacedFrames < PACE_FRAMES) return;
    const pace = ((step.atS - this.pacedSinceS) * framesPerSecond(step.rate)) / this.pacedFrames;
    if (isSteady && Math.abs(pace - 1) < PACE_MARGIN) this.pace = 1;
    if (isSteady && Math.abs(pace - PULL_DOWN) < PACE_MARGIN) this.pace = PULL_DOWN;
    this.pacedFrames = 0;
    this.pacedSinceS = step.atS;
  }
}
