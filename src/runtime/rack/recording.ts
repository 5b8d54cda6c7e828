import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { AUDIO } from '../../drivers/pins.js';
import { messageOf } from '../../engine/errors.js';
import type { AudioReader } from '../../media/audio/audio-reader.js';
import { openAudio } from '../../media/audio/open-audio.js';
import type { LogEntry } from '../../ui/box.js';
import { Resampler } from './resampler.js';
import { allocateTape, Tape } from './tape.js';

const TOP_UP_MS = 500;

/** A media file that is being streamed onto a tape: its first channel for LTC A, and its second for LTC B. */
export class Recording {
  readonly memory = allocateTape();
  private readonly tape = new Tape(this.memory);
  private readonly ejection = new AbortController();

  /** Rejects with an InputError if the file is no audio. */
  static async open(path: string, name: string, log: (entry: LogEntry) => void): Promise<Recording> {
    const reader = await openAudio(path);
    try {
      return new Recording(name, reader, await reader.read(), log);
    } catch (error) {
      await reader.close();
      throw error;
    }
  }

  private constructor(
    readonly name: string,
    private readonly reader: AudioReader,
    firstSamples: number,
    log: (entry: LogEntry) => void,
  ) {
    const warn = (message: string): void => log({ kind: 'recording', severity: 'warning', message });
    void this.feed(firstSamples)
      .then(() => reader.warnings.forEach(warn))
      .catch((error) => void (this.ejection.signal.aborted || warn(`${name} stopped: ${messageOf(error)}`)))
      .finally(() => reader.close().catch(() => {}));
  }

  eject(): void {
    this.ejection.abort();
  }

  private async feed(firstSamples: number): Promise<void> {
    const { reader } = this;
    const [left, right] = [0, 1].map(() => new Resampler(reader.sampleRateHz, AUDIO.sampleRateHz));
    for (let samples = firstSamples; samples > 0; samples = await reader.read()) {
      await this.record(left.convert(reader.channel(0)), reader.channels > 1 ? right.convert(reader.channel(1)) : null);
      await setImmediate(null, { signal: this.ejection.signal });
    }
    await this.record(this.tape.leadOut(), null);
  }

  private async record(left: Float32Array, right: Float32Array | null): Promise<void> {
    for (let done = this.tape.record(left, right, 0); done < left.length; done = this.tape.record(left, right, done))
      await sleep(TOP_UP_MS, null, { signal: this.ejection.signal });
  }
}
