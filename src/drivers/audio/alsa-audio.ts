import { DeviceError } from '../device-error.js';
import { AUDIO } from '../pins.js';
import type { AlsaAddon } from '../system/addon.js';
import { isMissing, openError, stalledError } from './alsa-errors.js';
import { AlsaInput } from './alsa-input.js';
import { type AlsaRoute, routeOf } from './alsa-names.js';
import { AlsaOutput } from './alsa-output.js';
import { AlsaStream, type StreamShape } from './alsa-stream.js';
import { type AudioBlock, type AudioDevice, emptyBlock } from './audio-device.js';

export interface AudioOptions {
  /** A wish: the card may grant another. */
  readonly periodSamples?: number;
  /** How late the thread may be before output is lost. It adds to the time the box takes to react, not to its error. */
  readonly marginS?: number;
}

const DEFAULT_PERIOD_SAMPLES = 256;
const DEFAULT_MARGIN_S = 0.015;
/** Input survives a pause nearly this long. */
const BUFFER_S = 0.2;
const MAX_RESTARTS_A_READ = 5;

/** A full-duplex ALSA card through the addon. It belongs to the thread that opens it, and ends with it. */
export class AlsaAudioDevice implements AudioDevice {
  readonly sampleRateHz: number;
  readonly periodSamples: number;
  readonly inputDelayS: number;
  readonly outputDelayS: number;
  readonly canPlay: boolean;
  private readonly input: AlsaInput;
  private readonly output: AlsaOutput | null;
  private readonly block: AudioBlock;
  private leadSamples = 0;

  /** Opens and starts the card, or throws a DeviceError. A card with no output opens for capture alone. */
  static open(alsa: AlsaAddon, name: string, options: AudioOptions = {}): AlsaAudioDevice {
    const { periodSamples = DEFAULT_PERIOD_SAMPLES, marginS = DEFAULT_MARGIN_S } = options;
    const route = routeOf(name);
    const bufferSamples = (BUFFER_S + marginS) * AUDIO.sampleRateHz;
    const wish = { sampleRateHz: AUDIO.sampleRateHz, periodSamples, bufferSamples };
    const capture = AlsaStream.open(alsa, route.captureName, false, wish);
    if (typeof capture === 'number') throw openError(route.captureName, capture);
    let playback: AlsaStream | null = null;
    try {
      playback = openPlayback(alsa, route, capture.shape);
      return new AlsaAudioDevice(name, route, capture, playback, marginS);
    } catch (error) {
      capture.close();
      playback?.close();
      throw error;
    }
  }

  private constructor(
    readonly name: string,
    route: AlsaRoute,
    capture: AlsaStream,
    playback: AlsaStream | null,
    marginS: number,
  ) {
    this.sampleRateHz = capture.shape.sampleRateHz;
    this.periodSamples = capture.shape.periodSamples;
    this.inputDelayS = route.inputDelaySamples / this.sampleRateHz;
    this.outputDelayS = route.outputDelaySamples / this.sampleRateHz;
    this.canPlay = playback !== null;
    this.input = new AlsaInput(capture);
    this.output = playback && new AlsaOutput(playback, this.input);
    this.block = emptyBlock(this.periodSamples);
    this.start();
    this.input.skipToPresent();
    this.leadSamples = this.periodSamples + (this.output?.fifoSamples ?? 0) + this.fitMargin(marginS);
  }

  get overruns(): number {
    return this.input.overruns + (this.output?.underruns ?? 0);
  }

  read(): AudioBlock {
    const { block } = this;
    for (let restarts = 0; !this.input.read(block); restarts++) {
      if (restarts === MAX_RESTARTS_A_READ) throw stalledError(this.name);
      this.start();
    }
    block.outputSample = block.inputSample + this.leadSamples;
    return block;
  }

  write(): void {
    this.output?.write(this.block);
  }

  close(): void {
    this.input.stream.close();
    this.output?.stream.close();
  }

  private start(): void {
    this.input.start();
    this.output?.align();
  }

  /** A card fetches up to a period at once, so the margin is at least two; and it has to fit in the buffer. */
  private fitMargin(marginS: number): number {
    const wished = Math.round(marginS * this.sampleRateHz);
    if (!this.output) return wished;
    const { periodSamples, bufferSamples } = this.output.stream.shape;
    return Math.min(Math.max(wished, 2 * periodSamples), bufferSamples - this.periodSamples);
  }
}

function openPlayback(alsa: AlsaAddon, route: AlsaRoute, shape: StreamShape): AlsaStream | null {
  const playback = AlsaStream.open(alsa, route.playbackName, true, shape);
  if (typeof playback === 'number') {
    if (isMissing(playback) && route.playbackName === route.captureName) return null;
    throw openError(route.playbackName, playback);
  }
  if (playback.shape.sampleRateHz === shape.sampleRateHz) return playback;
  playback.close();
  const reason = `it cannot play at its input's rate of ${shape.sampleRateHz} Hz`;
  throw new DeviceError(route.playbackName, reason, 'Use the input and output of one card.');
}
