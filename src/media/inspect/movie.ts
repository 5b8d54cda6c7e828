// MP4, MOV and DASH, and through ffprobe any other container.
import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { unescape as decodeAddress } from 'node:querystring';
import { InputError, quote } from '../../engine/errors.js';
import { type Rate, withDropIfAny } from '../../engine/timecode/rate.js';
import { Timecode } from '../../engine/timecode/timecode.js';
import { FileSource } from '../audio/byte-source.js';
import { fileInput, startTool } from '../audio/ffmpeg.js';
import { MAX_MANIFEST_BYTES, readDash } from '../mp4/dash.js';
import { readMovie } from '../mp4/movie.js';
import { readTextFile } from '../text/file.js';
import { rateOfSpeed } from '../wav/speed.js';
import { type MediaFacts, movieFacts } from './facts.js';

interface Probed {
  codec_type?: string;
  format_name?: string;
  r_frame_rate?: string;
  sample_rate?: string;
  disposition?: { attached_pic?: number };
  tags?: Record<string, string>;
}

/** Undefined if ffprobe does not know the file. */
export async function inspectWithFfprobe(path: string, name: string): Promise<MediaFacts | undefined> {
  const { child } = await startTool(
    'ffprobe',
    ['-show_format', '-show_streams', '-of', 'json', ...fileInput(path)],
    name,
  );
  const { format, streams = [] }: { format?: Probed; streams?: Probed[] } = JSON.parse(
    Buffer.concat(await child.stdout.toArray()).toString() || '{}',
  );
  const video = streams.find((stream) => stream.codec_type === 'video' && !stream.disposition?.attached_pic);
  const audio = streams.find((stream) => stream.codec_type === 'audio');
  if (!format || format.format_name === 'tty' || !(video || audio)) return undefined;
  const tags = [format, ...streams].flatMap((part) => Object.entries(part.tags ?? {}));
  const tag = (wanted: string): string | undefined => tags.find(([key]) => key.toLowerCase() === wanted)?.[1];
  const [label, sampleRate] = [tag('timecode'), Number(audio?.sample_rate) || undefined];
  const speed = rateOfSpeed(video?.r_frame_rate);
  const timeReference =
    sampleRate && /^\d{1,12}$/.test(tag('time_reference') ?? '') ? Number(tag('time_reference')) : undefined;
  const startAt = (rate: Rate): Timecode | undefined => {
    if (label) return Timecode.tryParse(label.replace(/[;.]/g, ':'), rate);
    return timeReference === undefined ? undefined : Timecode.fromSamples(timeReference, sampleRate ?? 1, rate).wrap();
  };
  return {
    format: `${format.format_name}`.split(',')[0].toUpperCase(),
    rate: speed && withDropIfAny(speed, /[;.]/.test(label ?? '')),
    rateFrom: speed && 'video',
    startAt,
    timeReference,
    mayHaveAudio: audio !== undefined,
    details: {},
    warnings: [],
  };
}

export async function inspectMovie(path: string, source: FileSource, brand: string): Promise<MediaFacts> {
  const timing = await readMovie(source).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`cannot read ${source.name}: ${error.message}`) : error;
  });
  const facts = { ...movieFacts(brand === 'qt  ' ? 'MOV' : 'MP4', timing), mayHaveAudio: timing.hasAudio ?? false };
  if (timing.start || !timing.rate) return facts;
  // Some cameras keep timecode in a metadata track of their own design, which ffprobe knows.
  const probed = await inspectWithFfprobe(path, source.name).catch(() => undefined);
  const rate = withDropIfAny(timing.rate, probed?.rate?.drop ?? false);
  return { ...facts, rate, startAt: probed?.startAt ?? facts.startAt };
}

/** Only segments on this disk are read: nothing is fetched. */
export async function inspectDash(path: string): Promise<MediaFacts> {
  const opened: FileSource[] = [];
  const load = async (address: string): Promise<FileSource> => {
    if (/^(\w+:|\/\/)/.test(address)) throw new InputError(`${quote(address)} is not a local file`);
    const segment = resolve(dirname(path), decodeAddress(address.split('?')[0]));
    if (statSync(segment, { throwIfNoEntry: false })?.isFile() !== true)
      throw new InputError(`${quote(address)} is not there`);
    opened.push(new FileSource(segment));
    return opened[opened.length - 1];
  };
  try {
    const timing = await readDash(readTextFile(path, MAX_MANIFEST_BYTES), load);
    const facts = movieFacts('DASH', timing);
    return timing.warning ? { ...facts, rateFrom: 'manifest', warnings: [timing.warning] } : facts;
  } finally {
    await Promise.all(opened.map((source) => source.close()));
  }
}
