// A copy of a WAV file with a new time reference.
import type { Rate } from '../../engine/timecode/rate.js';
import { type FileSource, readBytes } from '../audio/byte-source.js';
import { type Chunk, readChunk } from '../audio/riff.js';
import type { WaveHeaders } from '../inspect/wave.js';
import type { FileContent } from '../write-blocks.js';
import { BEXT_FIXED_BYTES, packBext, TIME_REFERENCE_OFFSET } from './bext.js';
import { chunkHeader, MAX_RIFF_SIZE, packChunk, riffOpening } from './header.js';
import { restampIxml } from './ixml.js';
import { speedText, speedXml } from './speed.js';

export interface Stamp {
  timeReference: number;
  rate: Rate;
  /** Whether iXML gets the time and rate too. Otherwise it is kept, like every other chunk. */
  updateIxml?: boolean;
}

/** New bytes, or a span of the original. */
type Part = Uint8Array | { from: number; length: number };

const COPY_BYTES = 1 << 20;

const lengthOf = (parts: Part[]): number => parts.reduce((sum, part) => sum + part.length, 0);

async function stampedBext(
  source: FileSource,
  chunk: Chunk | undefined,
  { timeReference, rate }: Stamp,
): Promise<Uint8Array> {
  if (!chunk) return packBext({ description: `${speedText(rate)}\r\n`, originator: 'TimeKeeper', timeReference });
  const body = Buffer.concat([await readChunk(source, chunk)], Math.max(chunk.sizeBytes, BEXT_FIXED_BYTES));
  body.writeBigUInt64LE(BigInt(timeReference), TIME_REFERENCE_OFFSET);
  return body;
}

async function chunkParts(
  source: FileSource,
  { chunks, audio, format }: WaveHeaders,
  stamp: Stamp,
  isLong: boolean,
): Promise<Part[]> {
  const times = [stamp.rate, stamp.timeReference, format.sampleRateHz] as const;
  const [bext, ixml] = ['bext', 'ixml'].map((id) => chunks.find((chunk) => chunk.id.toLowerCase() === id));
  const parts: Part[] = [];
  for (const chunk of chunks) {
    const { id, bodyOffset, sizeBytes } = chunk;
    if (chunk === audio && !bext) parts.push(packChunk('bext', await stampedBext(source, undefined, stamp)));
    if (chunk === audio && !ixml && stamp.updateIxml) parts.push(packChunk('iXML', Buffer.from(speedXml(...times))));
    if (chunk === bext) parts.push(packChunk(id, await stampedBext(source, chunk, stamp)));
    else if (chunk === ixml && stamp.updateIxml)
      parts.push(packChunk(id, restampIxml(Buffer.from(await readChunk(source, chunk)), ...times)));
    else if (id !== 'ds64') {
      const header = chunkHeader(id, chunk === audio && isLong ? MAX_RIFF_SIZE : sizeBytes);
      parts.push(header, { from: bodyOffset, length: sizeBytes }, new Uint8Array(sizeBytes % 2));
    }
  }
  return parts;
}

async function* blocksOf(source: FileSource, parts: Part[]): AsyncGenerator<Uint8Array> {
  const block = new Uint8Array(COPY_BYTES);
  for (const part of parts) {
    if (part instanceof Uint8Array) {
      yield part;
      continue;
    }
    for (let done = 0; done < part.length; done += COPY_BYTES) {
      const wanted = block.subarray(0, Math.min(COPY_BYTES, part.length - done));
      if ((await source.read(wanted, part.from + done)) < wanted.length)
        throw new Error(`${source.name} changed while it was being copied`);
      yield wanted;
    }
  }
}

export async function stampedCopy(source: FileSource, headers: WaveHeaders, stamp: Stamp): Promise<FileContent> {
  const { chunks, audio, format } = headers;
  const signature = await readBytes(source, 0, 4);
  const wasLong = signature.toString() !== 'RIFF';
  const isLong = wasLong || lengthOf(await chunkParts(source, headers, stamp, false)) + 4 >= MAX_RIFF_SIZE;
  const body = await chunkParts(source, headers, stamp, isLong);
  const sizes = { dataBytes: audio.sizeBytes, sampleFrames: Math.floor(audio.sizeBytes / format.strideBytes) || 0 };
  const opening = riffOpening(lengthOf(body), isLong ? sizes : undefined);
  if (wasLong) opening.set(signature);
  // What follows the last chunk, such as an ID3 tag, is kept too.
  const last = chunks[chunks.length - 1];
  const end = last.bodyOffset + last.sizeBytes + (last.sizeBytes % 2);
  const parts = [opening, ...body, { from: end, length: Math.max(0, source.sizeBytes - end) }];
  return { bytes: lengthOf(parts), blocks: blocksOf(source, parts) };
}
