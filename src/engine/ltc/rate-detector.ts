import { wireRate } from '../sync/rates.js';
import { TUNING } from '../sync/tuning.js';
import type { Label } from '../timecode/label.js';
import type { Rate } from '../timecode/rate.js';
import { emptyFrame, type LtcFrame } from './frame.js';

const UNKNOWN = 0;
const PULL_DOWN = 1000 / 1001;
/** Frames over which the speed is averaged. */
const MEMORY_FRAMES = 250;

/** A speed is kept in a record, so that passing it boxes no number. */
interface Speed {
  fps: number;
}

/** The base whose standard speed is this one, or UNKNOWN. */
function baseOfSpeed({ fps }: Readonly<Speed>): number {
  const base = Math.round(fps) | 0;
  if (base !== 24 && base !== 25 && base !== 30) return UNKNOWN;
  const slowest = base === 25 ? base : base * PULL_DOWN;
  const isNear = fps > slowest * (1 - TUNING.standardSpeedShare) && fps < base * (1 + TUNING.standardSpeedShare);
  return isNear ? base : UNKNOWN;
}

function secondOfDay({ hours, minutes, seconds }: Readonly<Label>): number {
  return (hours * 60 + minutes) * 60 + seconds;
}

/**
 * LTC does not carry its rate. How it counts comes from where the labels wrap, or until then from a standard speed;
 * 23.976 and 29.97 are told from 24 and 30 by the frames' length.
 */
export class RateDetector {
  /** Null while the speed is no standard one and the labels have not shown how they count. */
  rate: Rate | null = null;
  /** Whether the labels have shown the counting, and not the speed alone. */
  proven = false;

  private base = UNKNOWN;
  /** A wrap that contradicted a proven base once. One skipped frame looks the same, so it takes a second. */
  private suspectedBase = UNKNOWN;
  private readonly latest: Speed = { fps: 0 };
  private readonly average: Speed = { fps: 0 };
  private framesOfSource = 0;
  private framesAtSpeed = 0;
  private wasOffSpeed = false;
  private readonly previous = emptyFrame();

  constructor(private readonly sampleRateHz: number) {}

  /** Averaged since the speed last changed; never below zero. */
  get measuredFps(): number {
    return this.average.fps;
  }

  /** Takes each frame in the order read, and returns the rate as it is now known. */
  push(frame: Readonly<LtcFrame>): Rate | null {
    const { previous } = this;
    const lengthSamples = frame.endSample - frame.startSample;
    this.latest.fps = this.sampleRateHz / lengthSamples;
    const gapSamples = Math.abs(frame.startSample - previous.endSample);
    const adjacent = gapSamples < lengthSamples / 4 && frame.reverse === previous.reverse;
    const speedBase = baseOfSpeed(this.latest);
    if (this.isFromAnotherSource(frame, speedBase)) this.startAfresh();
    // A shuttle only passes through a standard speed, so the guess must hold for as long as locking takes.
    if (!this.proven && (this.framesOfSource < TUNING.ltc.confirmations || this.base === UNKNOWN)) {
      this.framesOfSource = speedBase === this.base ? this.framesOfSource + 1 : 1;
      this.base = speedBase;
    }
    if (adjacent) this.learnFromPair(frame.reverse ? frame : previous, frame.reverse ? previous : frame);

    this.averageSpeed();
    this.remember(frame);
    this.rate = this.base === UNKNOWN ? null : wireRate(this.base, frame.drop, this.isPulledDown(frame.drop));
    return this.rate;
  }

  /** After a long gap; or after a sudden change of speed that comes with a jump, or goes from one standard to another. */
  private isFromAnotherSource(frame: Readonly<LtcFrame>, speedBase: number): boolean {
    const { previous, base } = this;
    if (Math.abs(frame.startSample - previous.endSample) > TUNING.newSourceGapS * this.sampleRateHz) return true;
    const lengthRatio = (frame.endSample - frame.startSample) / (previous.endSample - previous.startSample);
    if (Math.abs(lengthRatio - 1) < TUNING.newSourceSpeedShare) return false;
    const secondsApart = Math.abs(secondOfDay(frame) - secondOfDay(previous));
    const jumped = Math.min(secondsApart, 86_400 - secondsApart) > 2 * TUNING.newSourceGapS;
    return jumped || (base === baseOfSpeed(this.average) && speedBase !== UNKNOWN && speedBase !== base);
  }

  private averageSpeed(): void {
    const { latest, average } = this;
    const offShare = Math.abs(latest.fps / average.fps - 1);
    // Noise throws one frame's length off now and then, so a small change of speed takes two in a row.
    const offSpeed = offShare > (1 - PULL_DOWN) * 0.7;
    if (offSpeed && (this.wasOffSpeed || offShare > TUNING.standardSpeedShare)) this.framesAtSpeed = 0;
    this.wasOffSpeed = offSpeed;
    this.framesAtSpeed = Math.min(this.framesAtSpeed + 1, MEMORY_FRAMES);
    average.fps += (latest.fps - average.fps) / this.framesAtSpeed;
  }

  private startAfresh(): void {
    this.base = this.suspectedBase = UNKNOWN;
    this.proven = false;
    this.framesOfSource = 0;
  }

  private learnFromPair(earlier: Readonly<LtcFrame>, later: Readonly<LtcFrame>): void {
    const secondsApart = (secondOfDay(later) - secondOfDay(earlier) + 86_400) % 86_400;
    if (secondsApart === 0 && later.frames === earlier.frames + 1) {
      if (later.frames >= 25 || (this.base === UNKNOWN && later.drop && earlier.drop)) this.prove(30);
      else if (later.frames === 24 && this.base === 24) this.startAfresh();
    } else if (secondsApart === 1 && later.frames === 0) {
      const base = earlier.frames + 1;
      if (base !== 24 && base !== 25 && base !== 30) return;
      const plausible = base === this.base || base === this.suspectedBase || base === baseOfSpeed(this.average);
      if (!this.proven || plausible) this.prove(base);
      else this.suspectedBase = base;
    }
  }

  private prove(base: number): void {
    this.base = base;
    this.proven = true;
    this.suspectedBase = UNKNOWN;
  }

  /** Off speed there is no telling, so the last answer stands, or else the commoner rate. */
  private isPulledDown(drop: boolean): boolean {
    if (baseOfSpeed(this.average) === this.base) return this.average.fps < (this.base * (1 + PULL_DOWN)) / 2;
    return this.rate?.base === this.base ? this.rate.denominator !== 1 : drop;
  }

  private remember(frame: Readonly<LtcFrame>): void {
    const { previous } = this;
    previous.hours = frame.hours;
    previous.minutes = frame.minutes;
    previous.seconds = frame.seconds;
    previous.frames = frame.frames;
    previous.drop = frame.drop;
    previous.reverse = frame.reverse;
    previous.startSample = frame.startSample;
    previous.endSample = frame.endSample;
  }
}
