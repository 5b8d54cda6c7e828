import type { AudioBlock } from '../../drivers/audio/audio-device.js';
import type { ClockLine } from '../shared/clock-line.js';

const TUNING = {
  /** The scatter of a period's timestamp, and how far a crystal may be from the system's. */
  stampS: 50e-6,
  ratio: 200e-6,
  /** How far the ratio wanders in a second, as with temperature or NTP. It sets a memory of a few seconds. */
  wander: 0.5e-6,
  /** A stamp that was taken late pulls the line no further than one that is this far off. */
  clipS: 200e-6,
  /** This far off for this many periods on end is no scatter: samples went uncounted, or the first stamp was late. */
  slipS: 1e-3,
  slipPeriods: 20,
} as const;

/**
 * Fits the clock line to a converter's timestamps with a Kalman filter of phase and ratio. It starts from the line as
 * it stands, so engine time carries on across a change of converter.
 */
export class ClockFit {
  /** Engine time when the converter's counter stood at zero. */
  originS = Number.NaN;
  private phaseVariance = TUNING.stampS ** 2;
  private covariance = 0;
  private ratioVariance = TUNING.ratio ** 2;
  private periodsOff = 0;
  private leastErrorS = 0;

  constructor(
    private readonly line: ClockLine,
    private readonly sampleRateHz: number,
  ) {}

  add(block: Readonly<Pick<AudioBlock, 'inputSample' | 'inputMonotonicS'>>): void {
    const { line } = this;
    const countedS = block.inputSample / this.sampleRateHz;
    const elapsedS = Number.isNaN(this.originS) ? 0 : Math.max(0, block.inputMonotonicS - line.monotonicS);
    line.engineS += (block.inputMonotonicS - line.monotonicS) * line.ratio;
    line.monotonicS = block.inputMonotonicS;
    if (Number.isNaN(this.originS)) this.originS = line.engineS - countedS;

    this.phaseVariance += elapsedS * (2 * this.covariance + elapsedS * this.ratioVariance);
    this.covariance += elapsedS * this.ratioVariance;
    this.ratioVariance += elapsedS * TUNING.wander ** 2;

    const errorS = this.originS + countedS - line.engineS;
    if (Math.abs(errorS) > TUNING.slipS) {
      if (this.periodsOff++ === 0 || Math.abs(errorS) < Math.abs(this.leastErrorS)) this.leastErrorS = errorS;
      if (this.periodsOff === TUNING.slipPeriods) this.takeUpSlip();
      return;
    }
    this.periodsOff = 0;
    const clippedS = Math.max(-TUNING.clipS, Math.min(TUNING.clipS, errorS));
    const total = this.phaseVariance + TUNING.stampS ** 2;
    const phaseGain = this.phaseVariance / total;
    const ratioGain = this.covariance / total;
    line.engineS += phaseGain * clippedS;
    line.ratio += ratioGain * clippedS;
    this.ratioVariance -= ratioGain * this.covariance;
    this.covariance *= 1 - phaseGain;
    this.phaseVariance *= 1 - phaseGain;
  }

  /** Whichever of the counter and the line is behind steps forward, so that engine time never runs back. */
  private takeUpSlip(): void {
    if (this.leastErrorS < 0) this.originS -= this.leastErrorS;
    else this.line.engineS += this.leastErrorS;
    this.periodsOff = 0;
    this.phaseVariance = TUNING.slipS ** 2;
    this.covariance = 0;
    this.ratioVariance = TUNING.ratio ** 2;
  }
}
