import { FadingLine, type Passing } from './fading-line.js';
import { JitterMeter } from './jitter-meter.js';
import { type SourceTuning, TUNING } from './tuning.js';

/**
 * Where a source is, and how fast it runs. Lines with short to long memories are fitted side by side, and the longest
 * that agrees with all the shorter ones is used: a steady source is averaged for half a minute, and a shuttling one
 * followed within a frame or two.
 */
export class SourceFit implements Passing {
  frame = 0;
  atS = 0;
  framesPerSecond = 0;
  /** The speed over the stretch for which it has been steady, that stretch's length, and the speed's standard error. */
  steadyFps = 0;
  steadyFrames = 0;
  steadyErrorShare = 1;

  private readonly lines = TUNING.fitMemoriesFrames.map((memory) => new FadingLine(memory));
  private readonly steady = new FadingLine(Math.max(...TUNING.fitMemoriesFrames));
  private readonly meter = new JitterMeter();
  private steadyFromFrame = 0;
  private skippedLast = false;
  private lastSurpriseS = 0;
  private misfits = 0;
  private beganAtStep = false;
  private fpsBeforeStep = 0;
  /** Points for which the speed stays as it was. */
  private heldPoints = 0;
  /** The jitter, but no less than is worth telling apart. */
  private sigmaS = 0;

  constructor(private readonly tuning: SourceTuning) {}

  get jitterS(): number {
    return this.meter.jitterS;
  }

  start(point: Readonly<Passing>, atStep = false): void {
    this.beganAtStep = atStep;
    this.fpsBeforeStep = this.framesPerSecond;
    this.heldPoints = atStep && !this.tuning.measuresSpeed ? TUNING.heldSpeedPoints : 0;
    for (let i = 0; i < this.lines.length; i++) this.lines[i].clear();
    this.steady.clear();
    this.meter.start(this.tuning.jitterS);
    this.steadyFromFrame = point.frame;
    this.skippedLast = false;
    this.misfits = 0;
    this.sigmaS = Math.max(this.tuning.jitterS, TUNING.minJitterS);
    this.meter.add(point);
    this.fitTo(point);
  }

  add(point: Readonly<Passing>): void {
    this.meter.add(point);
    const verdict = this.tuning.jitterS === 0 ? 'fits' : this.judge(point);
    if (verdict === 'step') this.start(point, true);
    else if (verdict === 'fits') this.fitTo(point);
  }

  private judge(point: Readonly<Passing>): 'fits' | 'outlier' | 'step' {
    const surpriseS = point.atS - this.atS - (point.frame - this.frame) / this.framesPerSecond;
    const isFarOff = Math.abs(surpriseS) > TUNING.outlierSigmas * this.sigmaS;
    const isStepSized = Math.abs(surpriseS * this.framesPerSecond) > TUNING.phaseStepFrames;
    const mayBeEarlyStep = isFarOff && isStepSized && this.isYoung;
    const isOutlier = mayBeEarlyStep || (isFarOff && this.meter.settled);
    // After a stall, late messages catch up, each less late than the last. A real change persists or grows.
    const catchesUp = surpriseS > 0 && surpriseS < 0.98 * this.lastSurpriseS - this.sigmaS;
    if (isOutlier && isStepSized && this.skippedLast && !catchesUp) return 'step';
    // While the source is changing speed, every point surprises, and none may be left out.
    const maySkip = mayBeEarlyStep || this.steadyFrames >= TUNING.steadyFrames;
    this.skippedLast = isOutlier && maySkip && (!this.skippedLast || catchesUp);
    this.lastSurpriseS = surpriseS;
    if (!mayBeEarlyStep) this.sigmaS = Math.max(this.meter.jitterS, TUNING.minJitterS);
    return this.skippedLast ? 'outlier' : 'fits';
  }

  private fitTo(point: Readonly<Passing>): void {
    if (this.tuning.jitterS === 0) {
      this.takeAsExact(point);
      return;
    }
    for (let i = 0; i < this.lines.length; i++) this.lines[i].add(point);
    if (this.heldPoints > 0) this.takePlace(point);
    else this.takeLine(this.longestAgreeingLine(), point);
    this.updateSteady(point);
  }

  /**
   * One step would rule a young fit's slope for long, so it is looked for before the jitter is known. A second
   * step so soon is taken for jitter, or a sender that comes in bursts would never be fitted.
   */
  private get isYoung(): boolean {
    const { tuning, steadyFrames } = this;
    const hasFewPoints =
      steadyFrames >= (tuning.confirmations - 1) * tuning.stepFrames && steadyFrames < TUNING.steadyFrames;
    return hasFewPoints && !this.beganAtStep && !tuning.measuresSpeed && tuning.stepFrames > 0;
  }

  private takePlace(point: Readonly<Passing>): void {
    this.heldPoints--;
    this.frame = point.frame;
    this.atS = point.atS;
  }

  private takeAsExact(point: Readonly<Passing>): void {
    this.frame = point.frame;
    this.atS = point.atS;
    this.framesPerSecond = this.steadyFps = point.framesPerSecond;
    this.steadyFrames = TUNING.steadyFrames;
    this.steadyErrorShare = 0;
  }

  private longestAgreeingLine(): FadingLine {
    const { lines } = this;
    let earliestS = Number.NEGATIVE_INFINITY;
    let latestS = Number.POSITIVE_INFINITY;
    let count = 0;
    for (; count < lines.length; count++) {
      const marginS = TUNING.fitAgreementSigmas * this.sigmaS * Math.sqrt(lines[count].relativeVariance);
      earliestS = Math.max(earliestS, lines[count].atS - marginS);
      latestS = Math.min(latestS, lines[count].atS + marginS);
      if (earliestS > latestS) break;
    }
    // The last line to agree is often on the edge of misfitting, so a source that moves gets the one before it.
    const chosen = lines[count === lines.length ? count - 1 : Math.max(0, count - 2)];
    this.misfits = count < lines.length ? this.misfits + 1 : 0;
    if (this.misfits >= TUNING.misfitsToRestart)
      for (let i = count; i < lines.length; i++) lines[i].restartFrom(chosen);
    return chosen;
  }

  /** A few jittery points say less of the speed than its nominal or its last value does, unless they plainly differ. */
  private takeLine(line: FadingLine, point: Readonly<Passing>): void {
    const keepsSpeed = this.beganAtStep && this.steadyFrames < TUNING.steadyFrames;
    const assumed = 1 / (keepsSpeed ? this.fpsBeforeStep : point.framesPerSecond);
    const excess = line.secondsPerFrame - assumed;
    const fitVariance = this.sigmaS ** 2 / line.spread;
    const nominalVariance = (TUNING.nominalSpeedShare * assumed) ** 2;
    const nearNominal = excess ** 2 < TUNING.fitAgreementSigmas ** 2 * (fitVariance + nominalVariance);
    let trust = !this.tuning.measuresSpeed && nearNominal ? nominalVariance / (nominalVariance + fitVariance) : 1;
    // Messages that arrive in one burst suggest a speed without bound.
    if (line.secondsPerFrame / assumed < 0.05) trust = 0;
    const secondsPerFrame = assumed + trust * excess;
    this.frame = point.frame;
    this.atS = line.meanS + (point.frame - line.meanFrame) * secondsPerFrame;
    this.framesPerSecond = 1 / secondsPerFrame;
  }

  private updateSteady(point: Readonly<Passing>): void {
    const { steady } = this;
    steady.add(point);
    if (Math.abs(steady.atS - this.atS) > TUNING.steadyPhaseS + TUNING.fitAgreementSigmas * this.sigmaS) {
      steady.clear();
      steady.add(point);
      this.steadyFromFrame = point.frame;
    }
    this.steadyFps = 1 / steady.secondsPerFrame;
    this.steadyFrames = Math.abs(point.frame - this.steadyFromFrame);
    this.steadyErrorShare = (this.sigmaS * Math.abs(this.steadyFps)) / Math.sqrt(steady.spread);
  }
}
