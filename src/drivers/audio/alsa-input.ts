import { systemClock } from '../clock/system-clock.js';
import { stalledError, unclockedError } from './alsa-errors.js';
import type { AlsaStream } from './alsa-stream.js';
import type { AudioBlock } from './audio-device.js';
import { awaitNextObservation, OBSERVATION_GAP_S, PositionFix } from './position-fix.js';

export const STALL_S = 0.25;
export const START_TIMEOUT_S = 1;
const WAIT_MS = 50;
const MAX_OVERRUNS_A_READ = 5;
/** Over less than this, the card's measured rate is no better than its nominal one. */
const MIN_BASELINE_S = 1;
/** The rate follows the temperature, and a time daemon's slewing of the monotonic clock. */
const MAX_BASELINE_S = 16;

/** The capture side, which keeps the card's sample counter: `origin` plus the stream's position. */
export class AlsaInput {
  origin = 0;
  overruns = 0;
  private readonly stallSamples: number;
  private readonly fix: PositionFix;
  /** The earlier fix from which the card's rate is measured. */
  private baseSample = 0;
  private baseS = Number.NaN;

  constructor(readonly stream: AlsaStream) {
    this.stallSamples = STALL_S * stream.shape.sampleRateHz + 2 * stream.shape.periodSamples;
    this.fix = new PositionFix(stream, stream.shape.sampleRateHz);
  }

  /** The card's true rate, once it has run for long enough to tell. */
  get rateHz(): number {
    return this.fix.rateHz;
  }

  /** Starts the stream. If it ran before, the counter moves on by the time that has passed. */
  start(): void {
    const { stream, fix } = this;
    const before = { position: fix.position, stampS: fix.stampS };
    const lastPosition = stream.converterPosition;
    this.startAndFix();
    if (Number.isNaN(before.stampS)) return;
    this.origin += Math.max(-fix.samplesAheadOf(before), lastPosition);
    this.overruns++;
  }

  /** Drops the whole periods that are waiting. Staying on the card's period boundaries keeps each wake-up prompt. */
  skipToPresent(): void {
    const { stream } = this;
    if (!stream.observe()) return;
    const waiting = stream.bufferPosition - stream.position;
    stream.skip(waiting - (waiting % stream.shape.periodSamples));
  }

  /** Fills the input half of the block. Returns false if the stream has stopped. */
  read(block: AudioBlock): boolean {
    const { stream } = this;
    const { periodSamples, bufferSamples, sampleRateHz } = stream.shape;
    for (let tries = 0; this.awaitPeriod(); tries++) {
      // ALSA's null device is always full, and would keep a real-time thread here for ever.
      if (tries === MAX_OVERRUNS_A_READ) throw unclockedError(stream.name);
      const start = stream.position;
      if (!stream.read(block.inputs[0], block.inputs[1]) || !this.observe()) return false;
      // Only a look after the read proves that the card had not yet come round and written over it.
      if (stream.bufferPosition - start <= Math.max(bufferSamples - periodSamples, 1.5 * periodSamples)) {
        block.inputSample = this.origin + start;
        // The card reports whole samples, so on average it was half of one further on.
        block.inputMonotonicS = stream.stampS - (stream.converterPosition + 0.5 - start) / sampleRateHz;
        return true;
      }
      this.overruns++;
      this.skipToPresent();
    }
    return false;
  }

  private awaitPeriod(): boolean {
    const { stream } = this;
    const { periodSamples, sampleRateHz } = stream.shape;
    const sinceS = systemClock.nowS();
    // The clock is read before the card, so that a pause of this thread is not taken for one of the card.
    for (let nowS = sinceS; this.observe(); nowS = systemClock.nowS()) {
      if (stream.bufferPosition - stream.position >= periodSamples) return true;
      if ((nowS - sinceS) * sampleRateHz > this.stallSamples) throw stalledError(stream.name);
      stream.waitForPeriod(WAIT_MS);
    }
    return false;
  }

  /** Returns whether the stream is running. Any observation may turn out to be among the last before it stops. */
  private observe(): boolean {
    if (!this.stream.observe()) return false;
    if (this.fix.add()) this.measureRate();
    return true;
  }

  private measureRate(): void {
    const { fix } = this;
    const sample = this.origin + fix.position;
    if (Number.isNaN(this.baseS)) {
      this.baseSample = sample;
      this.baseS = fix.stampS;
    }
    const baselineS = fix.stampS - this.baseS;
    if (baselineS > MIN_BASELINE_S) fix.rateHz = (sample - this.baseSample) / baselineS;
    const shrink = baselineS > MAX_BASELINE_S ? 0.5 : 0;
    this.baseSample += shrink * (sample - this.baseSample);
    this.baseS += shrink * baselineS;
  }

  private startAndFix(): void {
    const { stream, fix } = this;
    for (let waitedS = 0; waitedS < START_TIMEOUT_S; waitedS += OBSERVATION_GAP_S) {
      if (waitedS === 0 || !stream.observe()) {
        stream.start(0);
        fix.clear();
      } else if (stream.bufferPosition > 0 && fix.add()) return;
      awaitNextObservation();
    }
    throw stalledError(stream.name);
  }
}
