// Numbered pictures, named by one of them, by their folder, or by a pattern such as shot.####.exr or shot.%07d.exr.

import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, quote } from '../../engine/errors.js';
import { formatUserBits } from '../../engine/ltc/word.js';
import { unpackTimecode } from '../../engine/timecode/packing.js';
import { splitFileName } from '../../engine/timecode/parse.js';
import { RATES, type Rate, withDropIfAny } from '../../engine/timecode/rate.js';
import { Timecode } from '../../engine/timecode/timecode.js';
import { FileSource, readBytes } from '../audio/byte-source.js';
import { unreadable } from '../file-errors.js';
import type { MediaFacts } from './facts.js';
import { IMAGE_HEADER_BYTES, type ImageHeader, readImageHeader } from './image-header.js';

interface Picture {
  name: string;
  number: number | undefined;
}

const PLACEHOLDER = /(#+|@+|%\d{0,2}d|\*)(?=\.\w+$)/;
const DROP_FLAG = 1 << 6;

export const isImageName = (path: string): boolean =>
  /\.(exr|dpx|cin|tiff?|png|jpe?g|j2[ck]|jp2|tga|dng|ari|arx|bmp|hdr|sgi|webp)$/i.test(path);

function sequenceKey(name: string): string {
  const parts = splitFileName(name);
  return parts ? `${parts.before}#${parts.after}` : name;
}

function sequencesIn(folder: string): Map<string, Picture[]> {
  const sequences = new Map<string, Picture[]>();
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch (error) {
    throw unreadable(quote(folder), error);
  }
  for (const name of names.filter((candidate) => isImageName(candidate) && !candidate.startsWith('.'))) {
    const [key, digits] = [sequenceKey(name), splitFileName(name)?.digits];
    if (!sequences.has(key)) sequences.set(key, []);
    sequences.get(key)?.push({ name, number: digits === undefined ? undefined : Number(digits) });
  }
  return sequences;
}

function onlySequence(folder: string): Picture[] {
  const all = [...sequencesIn(folder).values()];
  // A poster or a thumbnail may lie beside the frames.
  const sequences = all.length > 1 ? all.filter((pictures) => pictures.length > 1) : all;
  if (sequences.length === 1) return sequences[0];
  const example =
    all.length > 0 ? `several image sequences; name a picture of one, such as ${quote(all[0][0].name)}` : 'no images';
  throw new InputError(`the folder ${quote(folder)} holds ${example}`);
}

function sequenceNamed(path: string): Picture[] {
  const [name, sequences] = [basename(path), sequencesIn(dirname(path))];
  const own = sequences.get(sequenceKey(name));
  const pictures = own?.some((picture) => picture.name === name)
    ? own
    : PLACEHOLDER.test(name) && sequences.get(sequenceKey(name.replace(PLACEHOLDER, '0')));
  if (pictures) return pictures;
  throw new InputError(`cannot read ${quote(path)}: there is no such file`);
}

function headerStart({ timeWord }: ImageHeader, rate: Rate): Timecode | undefined {
  try {
    return timeWord === undefined
      ? undefined
      : unpackTimecode(rate.drop ? timeWord | DROP_FLAG : timeWord & ~DROP_FLAG, rate).timecode;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export async function inspectImages(path: string, isFolder: boolean): Promise<MediaFacts> {
  const pictures = (isFolder ? onlySequence(path) : sequenceNamed(path)).sort(
    (a, b) => (a.number ?? 0) - (b.number ?? 0),
  );
  const [first, last] = [pictures[0], pictures[pictures.length - 1]];
  const source = new FileSource(join(isFolder ? path : dirname(path), first.name));
  const header = readImageHeader(await readBytes(source, 0, IMAGE_HEADER_BYTES).finally(() => source.close()));
  const missing = Math.max(0, (last.number ?? 0) - (first.number ?? 0) + 1 - pictures.length);
  const byNumber = (rate: Rate): Timecode | undefined =>
    first.number === undefined ? undefined : Timecode.tryParse(`${first.number}f`, rate);
  return {
    format: 'image sequence',
    rate: header.rate && withDropIfAny(header.rate, ((header.timeWord ?? 0) & DROP_FLAG) !== 0),
    rateFrom: header.rate && 'image header',
    // Writers that know no timecode often leave zero in the header.
    startAt: (rate) =>
      (header.timeWord ? headerStart(header, rate) : undefined) ?? byNumber(rate) ?? headerStart(header, rate),
    mayHaveAudio: false,
    details: {
      firstFile: first.name,
      firstNumber: first.number,
      lastNumber: last.number,
      frames: pictures.length,
      missingFrames: missing,
      headerTimecode: header.timeWord
        ? `${headerStart(header, RATES[header.timeWord & DROP_FLAG ? '29.97df' : 30]) ?? 'invalid'}`
        : undefined,
      userBits: header.userBits ? formatUserBits(header.userBits) : undefined,
    },
    warnings: missing > 0 ? [`${missing} of the sequence's frames ${missing === 1 ? 'is' : 'are'} missing`] : [],
  };
}
