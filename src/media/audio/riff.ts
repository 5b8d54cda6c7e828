// Walks the chunks of a WAV, Broadcast WAV or RF64 file. No size in the file is trusted.
import { InputError } from '../../engine/errors.js';
import { MAX_RIFF_SIZE } from '../wav/header.js';
import { type ByteSource, charactersOf, readView } from './bytes.js';

export interface Chunk {
  /** Four characters, such as `fmt `, `bext` or `data`. */
  readonly id: string;
  /** Where the body starts. The chunk's header is the eight bytes before. */
  readonly bodyOffset: number;
  /** The bytes of body that are really there. In a pipe it is only an upper limit, and may be infinite. */
  readonly sizeBytes: number;
  /** What the header claims; for RF64 audio, what the `ds64` chunk claims. */
  readonly declaredBytes: number;
}

const CHUNK_HEADER_BYTES = 8;
const FORM_HEADER_BYTES = 12;
/** Programs that write WAV to a pipe cannot know its length, and claim nothing or at least this much. */
const ENDLESS_BYTES = 0x7fff_0000;
const MAX_CHUNKS = 10_000;
const MAX_READ_BYTES = 16 << 20;

export async function isWave(source: ByteSource): Promise<boolean> {
  const header = await readView(source, 0, FORM_HEADER_BYTES);
  return /^(RIFF|RF64|BW64).{4}WAVE$/s.test(charactersOf(header));
}

async function readHeader(source: ByteSource, position: number): Promise<{ id: string; bytes: number } | null> {
  const header = await readView(source, position, CHUNK_HEADER_BYTES);
  const id = charactersOf(header).slice(0, 4);
  if (header.byteLength < CHUNK_HEADER_BYTES || !/^[\w][ -~]{3}$/.test(id)) return null;
  return { id, bytes: header.getUint32(4, true) };
}

/** An odd body is followed by a byte of padding, which some writers leave out. */
async function nextChunkOffset(source: ByteSource, bodyOffset: number, sizeBytes: number): Promise<number> {
  const end = bodyOffset + sizeBytes;
  if (sizeBytes % 2 === 0) return end;
  const padding = charactersOf(await readView(source, end, 1));
  const isUnpadded = padding !== '\0' && (await fitsChunk(source, end)) && !(await fitsChunk(source, end + 1));
  return isUnpadded ? end : end + 1;
}

async function fitsChunk(source: ByteSource, position: number): Promise<boolean> {
  const header = await readHeader(source, position);
  return header !== null && position + CHUNK_HEADER_BYTES + header.bytes <= (source.sizeBytes ?? Infinity);
}

/** A recorder that dies leaves the size at zero, or at its last update, with the rest of the audio after it. */
async function audioBytes(source: ByteSource, bodyOffset: number, declared: number, formEnd: number): Promise<number> {
  if (source.sizeBytes === null) return declared === 0 || declared >= ENDLESS_BYTES ? Infinity : declared;
  const available = source.sizeBytes - bodyOffset;
  if (declared >= available) return available;
  const next = await nextChunkOffset(source, bodyOffset, declared);
  const isLastInForm = declared === 0 || formEnd <= next || source.sizeBytes > MAX_RIFF_SIZE;
  if (!isLastInForm || next + CHUNK_HEADER_BYTES > source.sizeBytes || (await fitsChunk(source, next))) return declared;
  const isTag = /^(ID3|TAG)/.test(charactersOf(await readView(source, next, 3)));
  return isTag ? declared : available;
}

/** Each chunk in the order of the file, up to its end or to the first bytes that are no chunk. */
export async function* walkChunks(source: ByteSource): AsyncGenerator<Chunk> {
  if (!(await isWave(source))) throw new InputError(`${source.name} is not a WAV file`);
  let formEnd = CHUNK_HEADER_BYTES + (await readView(source, 4, 4)).getUint32(0, true);
  let longAudioBytes: number | null = null;
  let position = FORM_HEADER_BYTES;
  for (let count = 0; count < MAX_CHUNKS; count++) {
    const header = await readHeader(source, position);
    if (!header) return;
    const { id } = header;
    const bodyOffset = position + CHUNK_HEADER_BYTES;
    const isLong = id === 'data' && header.bytes === MAX_RIFF_SIZE;
    const declaredBytes: number = isLong ? (longAudioBytes ?? header.bytes) : header.bytes;
    const sizeBytes: number =
      id === 'data'
        ? await audioBytes(source, bodyOffset, declaredBytes, formEnd)
        : Math.min(declaredBytes, (source.sizeBytes ?? Infinity) - bodyOffset);
    const sizes = id === 'ds64' && sizeBytes >= 16 ? await readView(source, bodyOffset, 16) : null;
    if (sizes?.byteLength === 16) {
      formEnd = CHUNK_HEADER_BYTES + Number(sizes.getBigUint64(0, true));
      longAudioBytes = Number(sizes.getBigUint64(8, true));
    }
    yield { id, bodyOffset, sizeBytes, declaredBytes };
    if (sizeBytes === Infinity) return;
    position = await nextChunkOffset(source, bodyOffset, sizeBytes);
  }
  throw new InputError(`${source.name} has more than ${MAX_CHUNKS} chunks, which no recording has`);
}

/** The body of a chunk of metadata. In a pipe, call it before the walk moves on. */
export async function readChunk(source: ByteSource, chunk: Chunk): Promise<Uint8Array> {
  if (chunk.sizeBytes > MAX_READ_BYTES)
    throw new InputError(`the "${chunk.id}" chunk of ${source.name} is over the limit of ${MAX_READ_BYTES >> 20} MiB`);
  const { buffer, byteLength } = await readView(source, chunk.bodyOffset, chunk.sizeBytes);
  return new Uint8Array(buffer, 0, byteLength);
}
