import { constants } from 'node:os';
import type { AlsaAddon } from '../system/addon.js';
import { errnoText, WOULD_BLOCK } from '../system/errno.js';
import { goneError } from './alsa-errors.js';

const STOPPED = -constants.errno.EPIPE;
const INTERRUPTED = -constants.errno.EINTR;
const SILENCE = new Float32Array(64);

export interface StreamShape {
  readonly sampleRateHz: number;
  readonly periodSamples: number;
  readonly bufferSamples: number;
}

/** One direction of a card. Positions count samples since it last started. Throws a DeviceError once it has gone. */
export class AlsaStream {
  /** Where the next read or write begins. */
  position = 0;
  isRunning = false;

  // As of the last `observe`:
  stampS = 0;
  /** The sample that was in the converter. */
  converterPosition = 0;
  /** How far the card had filled (capture) or emptied (playback) the buffer. A FIFO lies between the two. */
  bufferPosition = 0;

  private readonly status = new Float64Array(3);

  /** Returns minus errno if it cannot be opened. */
  static open(alsa: AlsaAddon, name: string, isPlayback: boolean, wish: StreamShape): AlsaStream | number {
    const settings = Int32Array.of(wish.sampleRateHz, wish.periodSamples, wish.bufferSamples);
    const id = alsa.pcmOpen(name, Number(isPlayback), settings);
    const [sampleRateHz, periodSamples, bufferSamples] = settings;
    return id < 0 ? id : new AlsaStream(alsa, id, name, isPlayback, { sampleRateHz, periodSamples, bufferSamples });
  }

  private constructor(
    private readonly alsa: AlsaAddon,
    private id: number,
    readonly name: string,
    private readonly isPlayback: boolean,
    readonly shape: StreamShape,
  ) {}

  start(silenceSamples: number): void {
    this.check(this.alsa.pcmPrepare(this.id));
    this.isRunning = true;
    this.position = this.converterPosition = this.bufferPosition = 0;
    this.writeSilence(silenceSamples);
    this.check(this.alsa.pcmStart(this.id));
  }

  /** Returns whether it is running. */
  observe(): boolean {
    this.check(this.alsa.pcmStatus(this.id, this.status));
    if (!this.isRunning) return false;
    const { status } = this;
    this.stampS = status[0];
    this.bufferPosition = this.position + status[1] - (this.isPlayback ? this.shape.bufferSamples : 0);
    this.converterPosition = this.position + (this.isPlayback ? -status[2] : status[2]);
    return true;
  }

  waitForPeriod(timeoutMs: number): void {
    this.check(this.alsa.pcmWait(this.id, timeoutMs));
  }

  skip(samples: number): void {
    this.position += this.check(this.alsa.pcmSkip(this.id, samples));
  }

  /** Returns whether both were filled. */
  read(first: Float32Array, second: Float32Array): boolean {
    const count = this.check(this.alsa.pcmRead(this.id, first, second, first.length));
    this.position += count;
    return count === first.length;
  }

  /** Returns whether all of them were taken. */
  write(samples: Float32Array, from: number, to: number): boolean {
    const count = this.check(this.alsa.pcmWrite(this.id, samples, from, to));
    this.position += count;
    return count === to - from;
  }

  /** Returns whether all of it was taken. */
  writeSilence(samples: number): boolean {
    for (let left = samples; left > 0; left -= SILENCE.length) {
      if (!this.write(SILENCE, 0, Math.min(left, SILENCE.length))) return false;
    }
    return true;
  }

  close(): void {
    this.alsa.pcmClose(this.id);
    this.id = -1;
  }

  private check(result: number): number {
    if (result >= 0) return result;
    if (result === STOPPED) this.isRunning = false;
    else if (result !== WOULD_BLOCK && result !== INTERRUPTED) throw goneError(this.name, errnoText(result));
    return 0;
  }
}
