import { shortestDistance } from '../timecode/label.js';
import { framesPerSecond, RATES, type Rate } from '../timecode/rate.js';
import type { Passing } from './fading-line.js';
import type { Observation } from './observation.js';
import { countsAlike, wireRate } from './rates.js';
import { SourceFit } from './source-fit.js';
import { type SourceTuning, TUNING } from './tuning.js';

/** An unbroken stretch of one source's timecode. */
export class Run {
  /** Observations so far, counted only as far as it matters. At 0 there is no run. */
  count = 0;
  rate: Rate = RATES[25];
  /** Whether 23.976 has been told from 24, and 29.97 from 30. */
  rateSettled = false;
  /** Settled on a likelihood and not by timing, so the first good timing may overturn it. */
  rateIsAssumed = false;
  readonly fit: SourceFit;
  /** The newest observation, with its position carried on past midnight. */
  readonly last: Passing = { frame: 0, atS: 0, framesPerSecond: 0 };
  /** The speed to carry on at, if nothing more is heard. */
  coastingFps = 0;
  /** How long it may go unheard before it has dropped out. */
  silenceS = 0;
  private firstFrame = 0;
  private firstS = 0;
  private firstFps = 0;
  private steadyUntilFrame = Number.NaN;

  constructor(private readonly tuning: SourceTuning) {
    this.fit = new SourceFit(tuning);
  }

  /** Whether enough has been seen to believe it. Messages that a stalled sender lets out at once show no phase. */
  get isConfirmed(): boolean {
    const { last } = this;
    const nominalS = Math.abs((last.frame - this.firstFrame) / last.framesPerSecond);
    return this.count >= this.tuning.confirmations && last.atS - this.firstS >= TUNING.bunchedShare * nominalS;
  }

  /** Whether there is probably a step among its few points. */
  get isRagged(): boolean {
    const { fit, last } = this;
    const isOffSpeed = Math.abs(fit.framesPerSecond / last.framesPerSecond - 1) > TUNING.raggedSpeedShare;
    const scatterFrames = fit.jitterS * Math.abs(last.framesPerSecond);
    return (
      !this.tuning.measuresSpeed && scatterFrames > (isOffSpeed ? TUNING.raggedOffSpeedFrames : TUNING.raggedFrames)
    );
  }

  /** Whether the observation is the next label, or else is where the run would be by now. */
  isContinuedBy(observation: Readonly<Observation>): boolean {
    const { last, tuning, fit } = this;
    if (this.count === 0 || !countsAlike(observation.rate, this.rate)) return false;
    if (observation.framesPerSecond * last.framesPerSecond <= 0) return false;
    const frames = shortestDistance(observation.frame - last.frame, this.rate) * Math.sign(last.framesPerSecond);
    const elapsedS = observation.atS - last.atS;
    if (Math.abs(frames - tuning.stepFrames) < 1e-6 && tuning.stepFrames > 0) {
      const lengthS = (0.5 / Math.abs(last.framesPerSecond) + 0.5 / Math.abs(observation.framesPerSecond)) * frames;
      // Quarter-frames come in bursts, but a whole frame this late is a step back, which must not be fitted as a speed.
      const lateS =
        tuning.stepFrames < 1
          ? this.silenceS
          : TUNING.latestLabelFrames / Math.abs(fit.framesPerSecond) + 4 * fit.jitterS;
      const unmeasured = this.count < tuning.confirmations || elapsedS < lateS;
      if (tuning.measuresSpeed ? Math.abs(elapsedS / lengthS - 1) < TUNING.spacingShare : unmeasured) return true;
    }
    const expected = fit.frame + (observation.atS - fit.atS) * this.coastingFps;
    const toleranceFrames = TUNING.agreeFrames + 3 * fit.jitterS * Math.abs(fit.framesPerSecond);
    return frames > 0 && Math.abs(shortestDistance(observation.frame - expected, this.rate)) < toleranceFrames;
  }

  start(observation: Readonly<Observation>): void {
    this.count = 1;
    this.rate = observation.rate;
    this.rateSettled = this.rateIsAssumed = false;
    this.firstFrame = this.last.frame = observation.frame;
    this.firstS = observation.atS;
    this.firstFps = observation.framesPerSecond;
    this.steadyUntilFrame = Number.NaN;
    this.take(observation);
    this.fit.start(this.last);
    this.takeFit();
  }

  /** `afterOverrun`: the count of lost samples can be one out, which would pass for drift if it were fitted across. */
  add(observation: Readonly<Observation>, afterOverrun = false): void {
    this.count = Math.min(this.count + 1, this.tuning.confirmations);
    const spliced = afterOverrun || this.isSpliced(observation);
    this.take(observation);
    if (spliced) this.fit.start(this.last);
    else this.fit.add(this.last);
    this.takeFit();
  }

  /** Tells the rate from its sibling. `told` is a rate that the settings or the source itself state. */
  settleRate(told: Rate | null): void {
    const { fit, rate } = this;
    if (told && countsAlike(told, rate)) this.rate = told;
    if ((told && countsAlike(told, rate)) || rate.base === 25) {
      this.rateSettled = true;
      return;
    }
    if (rate.drop && !this.rateSettled) {
      this.settleDropFrame();
      return;
    }
    const sibling = wireRate(rate.base, rate.drop, rate.denominator === 1);
    const speed = Math.abs(fit.steadyFps);
    const offOwn = Math.abs(speed / framesPerSecond(rate) - 1);
    const offSibling = Math.abs(speed / framesPerSecond(sibling) - 1);
    const measured = fit.steadyErrorShare < TUNING.rateErrorShare && fit.steadyFrames >= this.tuning.timingFrames;
    const plainly =
      (this.rateIsAssumed || fit.steadyFrames >= TUNING.resettleFrames) && offSibling < TUNING.resettleShare;
    const isNearer = offSibling < Math.min(offOwn, TUNING.standardSpeedShare);
    if (measured && (this.rateSettled ? plainly : isNearer)) {
      this.rate = sibling;
      this.rateIsAssumed = false;
    }
    const isSure = measured && Math.abs(offOwn - offSibling) / 2 > TUNING.rateSigmas * fit.steadyErrorShare;
    if (this.isOld) this.rateIsAssumed = false;
    if (isSure || this.isOld) this.rateSettled = true;
  }

  /** LTC's frames each tell their own speed, so a step in phase or speed shows at once, and is not fitted as a slope. */
  private isSpliced(observation: Readonly<Observation>): boolean {
    const { last } = this;
    if (!this.tuning.measuresSpeed) return false;
    const frames = shortestDistance(observation.frame - last.frame, this.rate);
    const travelled = ((observation.atS - last.atS) * (observation.framesPerSecond + last.framesPerSecond)) / 2;
    const speedStep = Math.abs(observation.framesPerSecond / last.framesPerSecond - 1);
    return (
      Math.abs(frames - travelled) > TUNING.spliceFrames + TUNING.spliceShare * Math.abs(frames) ||
      speedStep > TUNING.spliceSpeedShare
    );
  }

  private settleDropFrame(): void {
    const { fit, last, tuning } = this;
    const margin = TUNING.trueThirtyShare + 4 * fit.steadyErrorShare;
    const offThirty = Math.max(
      Math.abs(Math.abs(fit.steadyFps) / 30 - 1),
      Math.abs(last.framesPerSecond / this.firstFps - 1) / 2,
    );
    this.rateIsAssumed = !tuning.measuresSpeed;
    this.rateSettled = this.rateIsAssumed || fit.steadyErrorShare < TUNING.rateErrorShare || this.isOld;
    this.rate = RATES[tuning.measuresSpeed && offThirty < Math.min(margin, TUNING.siblingShare) ? '30df' : '29.97df'];
  }

  private get isOld(): boolean {
    return this.last.atS - this.firstS > TUNING.rateSettleS;
  }

  private takeFit(): void {
    const { tuning, fit, last } = this;
    const isSteady = fit.steadyFrames >= TUNING.steadyFrames;
    if (isSteady) this.steadyUntilFrame = last.frame;
    // Without a measured speed, a small step in phase looks like a new speed until more points have come.
    const isUnproven = !tuning.measuresSpeed && Math.abs(last.frame - this.steadyUntilFrame) <= TUNING.newSpeedFrames;
    if (isSteady) this.coastingFps = fit.steadyFps;
    else if (!isUnproven) this.coastingFps = fit.framesPerSecond;
    this.silenceS = Math.max(tuning.silenceS, tuning.silenceFrames / Math.abs(fit.framesPerSecond)) + 4 * fit.jitterS;
  }

  private take(observation: Readonly<Observation>): void {
    const { last } = this;
    last.frame += shortestDistance(observation.frame - last.frame, this.rate);
    last.atS = observation.atS;
    last.framesPerSecond = observation.framesPerSecond;
  }
}
