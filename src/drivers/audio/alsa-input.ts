import { systemClock } from '../clock/system-clock.js';
import { stalledError, unclockedError } from './alsa-errors.js';
import type { AlsaStream } from './alsa-stream.js';
import type { AudioBlock } from './audio-device.js';

export const STALL_S = 0.25;
export const START_TIMEOUT_S = 1;
export const OBSERVATION_GAP_S = 0.00023;
const WAIT_MS = 50;
const MAX_OVERRUNS_A_READ = 5;
/** Over less than this, the card's measured rate is no better than its nominal one. */
const RATE_BASELINE_S = 1;

/** The capture side, which keeps the card's sample counter: `origin` plus the stream's position. */
export class AlsaInput {
  origin = 0;
  overruns = 0;
  private readonly stallSamples: number;
  private firstSample = Number.NaN;
  private firstS = Number.NaN;

  constructor(readonly stream: AlsaStream) {
    this.stallSamples = STALL_S * stream.shape.sampleRateHz + 2 * stream.shape.periodSamples;
  }

  /** Starts the stream. If it ran before, the counter moves on by the time that has passed. */
  start(): void {
    const { stream } = this;
    const lastSample = this.origin + stream.converterPosition;
    const lastS = stream.stampS;
    this.startAndAwaitSamples();
    if (Number.isNaN(this.firstS)) {
      this.firstSample = stream.converterPosition;
      this.firstS = stream.stampS;
      return;
    }
    const baselineS = lastS - this.firstS;
    const rateHz =
      baselineS > RATE_BASELINE_S ? (lastSample - this.firstSample) / baselineS : stream.shape.sampleRateHz;
    const origin = Math.round(lastSample + (stream.stampS - lastS) * rateHz - stream.converterPosition);
    this.origin = Math.max(origin, lastSample);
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
      if (!stream.read(block.inputs[0], block.inputs[1]) || !stream.observe()) return false;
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
    for (let nowS = sinceS; stream.observe(); nowS = systemClock.nowS()) {
      if (stream.bufferPosition - stream.position >= periodSamples) return true;
      if ((nowS - sinceS) * sampleRateHz > this.stallSamples) throw stalledError(stream.name);
      stream.waitForPeriod(WAIT_MS);
    }
    return false;
  }

  private startAndAwaitSamples(): void {
    const { stream } = this;
    stream.start(0);
    for (let waitedS = 0; !stream.observe() || stream.bufferPosition <= 0; waitedS += OBSERVATION_GAP_S) {
      if (waitedS > START_TIMEOUT_S) throw stalledError(stream.name);
      if (!stream.isRunning) stream.start(0);
      systemClock.sleepUntil(systemClock.nowS() + OBSERVATION_GAP_S);
    }
  }
}
