import { InputError } from '../../engine/errors.js';
import type { LtcFrame } from '../../engine/ltc/frame.js';
import { ChannelFinder } from '../../engine/ltc/recording/channel-finder.js';
import type { AudioReader } from './audio-reader.js';

export interface LtcReading {
  /** The channel that was read, counted from 1, or null if no LTC was found. */
  readonly channel: number | null;
  /** Others that also carry LTC. */
  readonly otherChannels: readonly number[];
  readonly samplesRead: number;
  /** The largest magnitude in the channels that were searched. */
  readonly peak: number;
}

export interface LtcReadingOptions {
  /** Counted from 1. Without it, every channel is searched. */
  channel?: number;
  /** May be given the same object each time. */
  onFrame(frame: LtcFrame): void;
  /** Called after each block. Reading goes on until the audio ends or this gives false. */
  afterBlock?(samplesRead: number): boolean | Promise<boolean>;
}

function channelsToSearch({ channels }: AudioReader, wanted: number | undefined): number[] {
  if (wanted === undefined) return Array.from({ length: channels }, (_, index) => index);
  if (Number.isInteger(wanted) && wanted >= 1 && wanted <= channels) return [wanted - 1];
  throw new InputError(`there is no channel ${wanted}: the audio has ${channels === 1 ? 'one' : `1 to ${channels}`}`);
}

/** Finds the LTC in some audio and reads it. The caller closes `audio`. */
export async function readLtc(audio: AudioReader, options: LtcReadingOptions): Promise<LtcReading> {
  const finder = new ChannelFinder(audio.sampleRateHz, channelsToSearch(audio, options.channel), options.onFrame);
  let samplesRead = 0;
  for (let count = await audio.read(); count > 0; count = await audio.read()) {
    finder.write((channel) => audio.channel(channel));
    samplesRead += count;
    if ((await options.afterBlock?.(samplesRead)) === false) break;
  }
  finder.end();
  const channel = finder.channel === null ? null : finder.channel + 1;
  return { channel, otherChannels: finder.otherChannels.map((index) => index + 1), samplesRead, peak: finder.peak };
}
