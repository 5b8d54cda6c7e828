// When a file starts: by what it says of itself, and by any LTC in its audio.

import { statSync } from 'node:fs';
import { InputError, messageOf, quote } from '../../engine/errors.js';
import { FileSource, readBytes } from '../audio/byte-source.js';
import { openAudio } from '../audio/open-audio.js';
import { isWave } from '../audio/riff.js';
import { unreadable } from '../file-errors.js';
import { isManifest } from '../mp4/dash.js';
import { isMovie } from '../mp4/movie.js';
import { type MediaFacts, offsetFrames } from './facts.js';
import { inspectImages, isImageName } from './image-sequence.js';
import { findLtcStart, type LtcSearch, type LtcStart } from './ltc-start.js';
import { ltcWarnings } from './ltc-warnings.js';
import { inspectDash, inspectMovie, inspectWithFfprobe } from './movie.js';
import { inspectWave } from './wave.js';

export interface Inspection extends Record<string, unknown> {
  file: string;
  format: string;
  sampleRate: number | null;
  channels: number | null;
  timeReference: number | null;
  rate: string | null;
  rateFrom: string | null;
  timecode: string | null;
  ltc: LtcStart | null;
  /** How many frames the LTC is ahead of the file's own start. */
  ltcOffsetFrames?: number;
  warnings: string[];
}

const SNIFFED_BYTES = 4096;

/** A file is known by its content; only pictures, which may be a pattern, by their name. */
async function readFacts(path: string): Promise<MediaFacts> {
  const name = quote(path);
  let found: ReturnType<typeof statSync>;
  try {
    found = statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    throw unreadable(name, error);
  }
  if (found?.isDirectory() || isImageName(path)) return inspectImages(path, found?.isDirectory() ?? false);
  if (path === '-' || (found && !found.isFile()))
    throw new InputError('inspect needs a file, not a pipe: the headers may be at its end');
  const source = new FileSource(path);
  try {
    if (source.sizeBytes === 0) throw new InputError(`${name} is empty`);
    const start = (await readBytes(source, 0, SNIFFED_BYTES)).toString('latin1');
    if (await isWave(source)) return await inspectWave(source);
    if (await isMovie(source))
      return await inspectMovie(path, source, start.slice(4, 8) === 'ftyp' ? start.slice(8, 12) : 'qt  ');
    if (isManifest(start.replaceAll('\0', ''))) return await inspectDash(path);
    const probed = await inspectWithFfprobe(path, name);
    if (probed) return probed;
    throw new InputError(`${name} is not audio, video, a DASH manifest or a picture that can be read`);
  } finally {
    await source.close();
  }
}

/** The headers are still worth showing if the audio cannot be read. */
async function listen(path: string, facts: MediaFacts, search: LtcSearch): Promise<LtcStart | null> {
  const audio = await openAudio(path).catch((error: unknown) => {
    facts.warnings.push(`the audio was not searched for LTC: ${messageOf(error)}`);
  });
  if (!audio) return null;
  try {
    facts.sampleRate ??= audio.sampleRateHz;
    facts.channels ??= audio.channels;
    return search.withinSeconds === 0 ? null : await findLtcStart(audio, search);
  } finally {
    facts.warnings.push(...audio.warnings);
    await audio.close();
  }
}

/** `options.rate` takes the place of the file's own. */
export async function inspect(path: string, options: LtcSearch = {}): Promise<Inspection> {
  const facts = await readFacts(path);
  const ltc = facts.mayHaveAudio ? await listen(path, facts, { ...options, rate: undefined }) : null;
  const rate = options.rate ?? facts.rate;
  const timecode = (rate && facts.startAt(rate)?.format()) ?? null;
  return {
    file: path,
    format: facts.format,
    sampleRate: facts.sampleRate ?? null,
    channels: facts.channels ?? null,
    timeReference: facts.timeReference ?? null,
    rate: rate?.name ?? null,
    rateFrom: options.rate ? 'option' : (facts.rateFrom ?? null),
    timecode,
    ltc,
    ltcOffsetFrames: offsetFrames(facts, rate, ltc),
    ...facts.details,
    warnings: [...facts.warnings, ...(ltc ? ltcWarnings(ltc, rate, timecode !== null) : [])],
  };
}
