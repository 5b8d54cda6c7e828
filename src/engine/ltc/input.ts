import type { AudioPeriod } from '../period.js';
import { emptyObservation, type Observation } from '../sync/observation.js';
import { COLOUR_FRAME_FLAG } from '../sync/timeline.js';
import type { Tracker } from '../sync/tracker.js';
import { isValidLabel, labelToFrame } from '../timecode/label.js';
import { LtcDecoder } from './decoder.js';
import type { LtcFrame } from './frame.js';
import { RateDetector } from './rate-detector.js';
import { groupFlagsOf } from './word.js';

/** The level meter falls by a factor of e in this time. */
const METER_FALL_S = 0.15;
const SIGNAL_TO_NOISE_MEMORY_FRAMES = 8;

/** One LTC jack: samples in, and observations to its tracker. */
export class LtcInput {
  /** Of whatever is on the jack; full scale is 1. */
  peak = 0;
  signalToNoiseDb = 0;

  private readonly decoder: LtcDecoder;
  private readonly rates: RateDetector;
  private readonly observation: Observation;
  private samplesWritten = 0;
  /** The engine time of the decoder's sample 0. */
  private originS = Number.NaN;
  private straysTold = 0;
  private lastCount = -1;
  private lastEndSample = 0;

  constructor(
    private readonly sampleRateHz: number,
    private readonly channel: 0 | 1,
    private readonly tracker: Tracker,
  ) {
    this.decoder = new LtcDecoder(sampleRateHz, (frame) => this.read(frame));
    this.rates = new RateDetector(sampleRateHz);
    this.observation = emptyObservation(tracker.input);
  }

  write(period: Readonly<AudioPeriod>): void {
    const samples = period.inputs[this.channel];
    const missing = Math.round((period.inputAtS - this.originS) * this.sampleRateHz - this.samplesWritten);
    if (missing > 0) {
      this.decoder.skip(missing);
      this.samplesWritten += missing;
      this.tracker.deafUntilS = period.inputAtS;
    }
    this.originS = period.inputAtS - this.samplesWritten / this.sampleRateHz;
    this.decoder.write(samples);
    this.samplesWritten += samples.length;
    this.peak = Math.max(this.decoder.peak, this.peak * (1 - samples.length / (METER_FALL_S * this.sampleRateHz)));
  }

  private read(frame: Readonly<LtcFrame>): void {
    const { observation, tracker } = this;
    const rate = this.rates.push(frame);
    const lengthSamples = frame.endSample - frame.startSample;
    const memory = tracker.state === 'running' ? SIGNAL_TO_NOISE_MEMORY_FRAMES : 1;
    this.signalToNoiseDb += (frame.signalToNoiseDb - this.signalToNoiseDb) / memory;
    // The middle is where a fit to all of the frame's edges is most exact.
    observation.atS = this.originS + (frame.startSample + lengthSamples / 2) / this.sampleRateHz;
    if (!rate || !isValidLabel(frame, rate)) {
      tracker.glimpse(observation);
      return;
    }
    const count = labelToFrame(frame, rate);
    const repeated = count === this.lastCount && frame.startSample - this.lastEndSample < 3 * lengthSamples;
    const turned = frame.reverse !== observation.framesPerSecond < 0;
    this.lastCount = count;
    this.lastEndSample = frame.endSample;
    observation.kind = repeated && !turned ? 'located' : 'running';
    observation.frame = observation.kind === 'located' ? count : count + 0.5;
    observation.framesPerSecond = (frame.reverse ? -this.sampleRateHz : this.sampleRateHz) / lengthSamples;
    observation.rate = rate;
    observation.userBits = frame.userBits;
    observation.flags = groupFlagsOf(frame.flagBits, rate.base) | (frame.colourFrame ? COLOUR_FRAME_FLAG : 0);
    tracker.observe(observation);
    this.tellOfStrays();
  }

  /** The tracker never sees those that the decoder holds back. They are logged at the frame that came next. */
  private tellOfStrays(): void {
    const { faults } = this.tracker;
    for (; this.straysTold < this.decoder.strays; this.straysTold++) {
      faults.event.frame = this.observation.frame;
      faults.event.rate = this.observation.rate;
      faults.report('stray');
    }
  }
}
