// Frames on a player's timeline, whose time is in seconds.
import { TimeDisplay } from './display.js';
import { shortestDistance } from './label.js';
import { framesPerSecond, type Rate, type RateLike, toRate } from './rate.js';
import { Timecode, type TimecodeLike } from './timecode.js';

export interface VideoFramesOptions {
  /** The start's own, or 24. */
  rate?: RateLike;
  /** The timecode of the first frame. */
  start?: TimecodeLike;
  /** The player's time at which the first frame is shown. */
  offsetSeconds?: number;
}

/** Browsers cut their time to the microsecond, which can leave it just before the frame that they show. */
const CLOCK_STEP_S = 2e-6;

export class VideoFrames {
  readonly rate: Rate;
  private readonly display: TimeDisplay;
  private readonly offsetSeconds: number;

  constructor({ rate, start, offsetSeconds = 0 }: VideoFramesOptions = {}) {
    this.rate = toRate(rate ?? (start instanceof Timecode ? start.rate : 24));
    this.display = new TimeDisplay({ rate: this.rate, start });
    this.offsetSeconds = offsetSeconds;
  }

  /** The frame on show at a player's time, from 0. */
  frameAt(seconds: number): number {
    return Math.max(
      0,
      Timecode.fromSeconds(seconds - this.offsetSeconds + CLOCK_STEP_S, this.rate, { round: 'floor' }).frames,
    );
  }

  timecodeOf(frame: number): Timecode {
    return this.display.positionOfFrame(frame).wrap();
  }

  /** The frame that has this timecode. It is below zero for one that comes before the start, the short way round midnight. */
  frameOf(time: TimecodeLike): number {
    const target = Timecode.from(time, this.rate, { round: 'floor' }).convert(this.rate, { round: 'floor' });
    const frames = target.frames - this.display.position(0).frames;
    return this.display.start.isZero ? frames : shortestDistance(frames, this.rate);
  }

  /** The time to seek to for a frame: its middle, where no rounding can reach a neighbour. */
  seekTime(frame: number): number {
    return this.offsetSeconds + (Math.max(0, frame) + 0.5) / framesPerSecond(this.rate);
  }
}
