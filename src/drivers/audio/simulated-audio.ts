import type { Clock } from '../clock/clock.js';
import { DeviceError } from '../device-error.js';
import { type AudioBlock, type AudioDevice, emptyBlock } from './audio-device.js';

/** The group delays of the PCM1808's and the PCM5102's filters, to the nearest sample. */
const INPUT_DELAY_SAMPLES = 17;
const OUTPUT_DELAY_SAMPLES = 21;
const PERIOD_S = 128 / 48_000;
/** Periods between the end of the one just read and the start of the one to be written. */
const QUEUED_PERIODS = 2;

/** A stretch of signal at the jacks. Sample 0 passes them at the instant at which the device opened. */
export interface JackBlock {
  readonly inputs: readonly [Float32Array, Float32Array];
  firstSample: number;
}

/** What is plugged into the input jacks. The blocks that it is asked for leave out what an overrun lost. */
export interface JackSource {
  fill(block: Readonly<JackBlock>): void;
}

export interface SimulatedAudioOptions {
  /** Silence if not given. */
  readonly source?: JackSource;
  /** Hears the output jack. The samples are reused. */
  readonly onOutput?: (samples: Float32Array, firstSample: number) => void;
  readonly sampleRateHz?: number;
  readonly periodSamples?: number;
  /** How fast the converter's crystal runs against `clock`. */
  readonly clockErrorPpm?: number;
}

/** A converter pair with the real parts' delays, period buffering, clock error and overruns. */
export class SimulatedAudio implements AudioDevice {
  readonly name = 'simulated';
  readonly canPlay = true;
  readonly sampleRateHz: number;
  readonly periodSamples: number;
  readonly inputDelayS: number;
  readonly outputDelayS: number;
  overruns = 0;
  /** When the next period will be in. */
  readyS = 0;

  private readonly block: AudioBlock;
  private readonly jacks: JackBlock;
  private readonly openedS: number;
  private readonly sampleS: number;
  private nextSample = INPUT_DELAY_SAMPLES;
  private ranDry = false;
  private closed = false;

  constructor(
    private readonly clock: Clock,
    private readonly options: SimulatedAudioOptions = {},
  ) {
    this.sampleRateHz = options.sampleRateHz ?? 48_000;
    this.periodSamples = options.periodSamples ?? Math.round(PERIOD_S * this.sampleRateHz);
    this.inputDelayS = INPUT_DELAY_SAMPLES / this.sampleRateHz;
    this.outputDelayS = OUTPUT_DELAY_SAMPLES / this.sampleRateHz;
    this.sampleS = 1 / (this.sampleRateHz * (1 + (options.clockErrorPpm ?? 0) * 1e-6));
    this.openedS = clock.nowS();
    this.block = emptyBlock(this.periodSamples);
    this.jacks = { inputs: this.block.inputs, firstSample: 0 };
    this.readyS = this.openedS + (this.nextSample + this.periodSamples) * this.sampleS;
  }

  read(): AudioBlock {
    const { block, periodSamples, sampleS } = this;
    if (this.closed) throw new DeviceError(this.name, 'the device is closed', 'Open it again.');
    const latePeriods = (this.clock.nowS() - this.readyS) / (periodSamples * sampleS);
    if (this.ranDry || latePeriods > QUEUED_PERIODS) {
      this.overruns++;
      this.ranDry = false;
      this.nextSample += periodSamples * Math.max(1, Math.ceil(latePeriods));
    }
    block.inputSample = this.nextSample;
    block.outputSample = this.nextSample + (1 + QUEUED_PERIODS) * periodSamples;
    block.inputMonotonicS = this.openedS + this.nextSample * sampleS;
    this.nextSample += periodSamples;
    this.clock.sleepUntil(this.openedS + this.nextSample * sampleS);
    this.readyS = this.openedS + (this.nextSample + periodSamples) * sampleS;
    this.jacks.firstSample = block.inputSample - INPUT_DELAY_SAMPLES;
    this.options.source?.fill(this.jacks);
    return block;
  }

  write(): void {
    const { block } = this;
    this.ranDry = this.clock.nowS() > this.openedS + block.outputSample * this.sampleS;
    if (!this.ranDry) this.options.onOutput?.(block.output, block.outputSample + OUTPUT_DELAY_SAMPLES);
  }

  close(): void {
    this.closed = true;
  }
}
