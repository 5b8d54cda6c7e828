// The bytes of a WAV, BWF or RF64 file that come before its samples. It needs no Node, so a page can use it.
import { type Bext, packBext } from './bext.js';

export type WavBits = '16' | '24' | '32f';

export interface WavOutputFormat {
  sampleRate: number;
  channels: number;
  bits: WavBits;
  bext?: Partial<Bext>;
  ixml?: string;
}

export const BYTES_PER_SAMPLE: Readonly<Record<WavBits, number>> = { '16': 2, '24': 3, '32f': 4 };
/** The largest size that a RIFF field holds. In RF64 it means "see the ds64 chunk". */
export const MAX_RIFF_SIZE = 0xffff_ffff;
const DS64_BYTES = 28;
const FORMAT_PCM = 1;
const FORMAT_FLOAT = 3;
const FORMAT_EXTENSIBLE = 0xfffe;
const SUBFORMAT_TAIL = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];

function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

/** Little-endian whole numbers, each given with its width in bytes. */
function numbers(...fields: [value: number, bytes: number][]): Uint8Array {
  return Uint8Array.from(
    fields.flatMap(([value, bytes]) => Array.from({ length: bytes }, (_, i) => Math.floor(value / 256 ** i) % 256)),
  );
}

const ascii = (text: string): Uint8Array => Uint8Array.from(text, (character) => character.charCodeAt(0));

export function chunkHeader(id: string, size: number): Uint8Array {
  return joinBytes([ascii(id), numbers([Math.min(size, MAX_RIFF_SIZE), 4])]);
}

/** A whole chunk, padded to an even length. */
export function packChunk(id: string, data: Uint8Array): Uint8Array {
  return joinBytes([chunkHeader(id, data.length), data, new Uint8Array(data.length % 2)]);
}

/** The first 12 bytes of a RIFF file, or the first 48 of an RF64 one. `restBytes` is all that follows them. */
export function riffOpening(restBytes: number, large?: { dataBytes: number; sampleFrames: number }): Uint8Array {
  if (!large) return joinBytes([chunkHeader('RIFF', 4 + restBytes), ascii('WAVE')]);
  const ds64 = numbers([4 + 8 + DS64_BYTES + restBytes, 8], [large.dataBytes, 8], [large.sampleFrames, 8], [0, 4]);
  return joinBytes([chunkHeader('RF64', MAX_RIFF_SIZE), ascii('WAVE'), packChunk('ds64', ds64)]);
}

export function bytesPerSampleFrame({ channels, bits }: WavOutputFormat): number {
  return channels * BYTES_PER_SAMPLE[bits];
}

function formatChunk(format: WavOutputFormat): Uint8Array {
  const { sampleRate, channels, bits } = format;
  const tag = bits === '32f' ? FORMAT_FLOAT : FORMAT_PCM;
  const [frameBytes, width] = [bytesPerSampleFrame(format), 8 * BYTES_PER_SAMPLE[bits]];
  const layout = numbers([channels, 2], [sampleRate, 4], [sampleRate * frameBytes, 4], [frameBytes, 2], [width, 2]);
  if (channels <= 2) {
    return packChunk('fmt ', joinBytes([numbers([tag, 2]), layout, new Uint8Array(tag === FORMAT_PCM ? 0 : 2)]));
  }
  const extension = [numbers([22, 2], [width, 2], [0, 4], [tag, 2]), Uint8Array.from(SUBFORMAT_TAIL)];
  return packChunk('fmt ', joinBytes([numbers([FORMAT_EXTENSIBLE, 2]), layout, ...extension]));
}

/**
 * Everything before the first sample; RF64 if the file passes 4 GiB.
 * With `growable` the header has one length whatever `sampleFrames` is, so it can be rewritten in place.
 */
export function wavHeader(format: WavOutputFormat, sampleFrames: number, growable = false): Uint8Array {
  const dataBytes = sampleFrames * bytesPerSampleFrame(format);
  const chunks = [formatChunk(format)];
  if (format.bits === '32f') chunks.push(packChunk('fact', numbers([Math.min(sampleFrames, MAX_RIFF_SIZE), 4])));
  if (format.bext) chunks.push(packChunk('bext', packBext(format.bext)));
  if (format.ixml) chunks.push(packChunk('iXML', new TextEncoder().encode(format.ixml)));
  const described = joinBytes(chunks);
  const restBytes = described.length + 8 + dataBytes + (dataBytes % 2);
  const spare = growable ? packChunk('JUNK', new Uint8Array(DS64_BYTES)) : new Uint8Array(0);
  if (4 + spare.length + restBytes < MAX_RIFF_SIZE) {
    return joinBytes([riffOpening(spare.length + restBytes), spare, described, chunkHeader('data', dataBytes)]);
  }
  return joinBytes([
    riffOpening(restBytes, { dataBytes, sampleFrames }),
    described,
    chunkHeader('data', MAX_RIFF_SIZE),
  ]);
}

/** The exact size of a file whose length is known before it is written. */
export function wavFileBytes(format: WavOutputFormat, sampleFrames: number): number {
  const dataBytes = sampleFrames * bytesPerSampleFrame(format);
  return wavHeader(format, sampleFrames).length + dataBytes + (dataBytes % 2);
}
