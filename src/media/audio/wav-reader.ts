import { InputError } from '../../engine/errors.js';
import { MAX_RIFF_SIZE } from '../wav/header.js';
import type { AudioReader } from './audio-reader.js';
import { type ByteSource, readView } from './bytes.js';
import { type Chunk, walkChunks } from './riff.js';
import { CONVERTERS, FORMAT_BYTES, parseFormat, type SampleEncoding, type WavFormat } from './wav-format.js';

/** Small enough to stay in the processor's cache between reading and use. */
const FILE_BLOCK_BYTES = 1 << 18;
/** A pipe may be live, and its reader should not wait long for a block. */
const PIPE_BLOCKS_PER_SECOND = 20;

class WavReader implements AudioReader {
  readonly sampleRateHz: number;
  readonly channels: number;
  readonly totalSamples: number | null;
  readonly warnings: string[] = [];
  private readonly strideBytes: number;
  private readonly blockSamples: number;
  private readonly block: ArrayBuffer;
  private readonly converted: Float32Array[] = [];
  private samplesRead = 0;
  private samplesInBlock = 0;
  private ended = false;

  constructor(
    private readonly source: ByteSource,
    format: WavFormat,
    private readonly encoding: SampleEncoding,
    private readonly audio: Chunk,
  ) {
    this.sampleRateHz = format.sampleRateHz;
    this.channels = format.channels;
    this.strideBytes = format.strideBytes;
    const isPipe = source.sizeBytes === null;
    this.totalSamples = isPipe ? null : Math.floor(audio.sizeBytes / this.strideBytes);
    const mostSamples = isPipe ? this.sampleRateHz / PIPE_BLOCKS_PER_SECOND : Infinity;
    this.blockSamples = Math.ceil(Math.min(mostSamples, FILE_BLOCK_BYTES / this.strideBytes));
    this.block = new ArrayBuffer(this.blockSamples * this.strideBytes + 1);
    if (!isPipe) this.checkLength(audio.sizeBytes);
  }

  async read(): Promise<number> {
    const doneBytes = this.samplesRead * this.strideBytes;
    const wantedBytes = Math.min(this.blockSamples * this.strideBytes, this.audio.sizeBytes - doneBytes);
    const into = new Uint8Array(this.block, 0, wantedBytes);
    const bytes = this.ended ? 0 : await this.source.read(into, this.audio.bodyOffset + doneBytes);
    if (bytes < wantedBytes && !this.ended) {
      this.ended = true;
      if (this.audio.sizeBytes !== Infinity) this.checkLength(doneBytes + bytes);
    }
    this.samplesInBlock = Math.floor(bytes / this.strideBytes);
    this.samplesRead += this.samplesInBlock;
    return this.samplesInBlock;
  }

  channel(index: number): Float32Array {
    if (!(index >= 0 && index < this.channels)) throw new RangeError(`there is no channel ${index}`);
    if (this.channels === 1 && this.encoding === 'f32') return new Float32Array(this.block, 0, this.samplesInBlock);
    this.converted[index] ??= new Float32Array(this.blockSamples);
    const samples = this.converted[index].subarray(0, this.samplesInBlock);
    const firstByte = (index * this.strideBytes) / this.channels;
    CONVERTERS[this.encoding](new DataView(this.block), firstByte, this.strideBytes, samples);
    return samples;
  }

  close(): Promise<void> {
    return this.source.close();
  }

  private checkLength(foundBytes: number): void {
    const { declaredBytes } = this.audio;
    if (foundBytes === declaredBytes) return;
    const seconds = (bytes: number): string => `${(bytes / this.strideBytes / this.sampleRateHz).toFixed(2)} s`;
    const isCutShort = foundBytes < declaredBytes && declaredBytes !== MAX_RIFF_SIZE;
    const fault = isCutShort
      ? `is cut short (its header promises ${seconds(declaredBytes)})`
      : 'has a header that was never finished';
    this.warnings.push(`${this.source.name} ${fault}; reading the ${seconds(foundBytes)} that it holds`);
  }
}

/** Null if the audio is compressed. */
export async function openWav(source: ByteSource): Promise<AudioReader | null> {
  let format: WavFormat | undefined;
  let audio: Chunk | undefined;
  for await (const chunk of walkChunks(source)) {
    if (chunk.id === 'fmt ' && !format) {
      const body = await readView(source, chunk.bodyOffset, Math.min(chunk.sizeBytes, FORMAT_BYTES));
      format = parseFormat(body, source.name);
    }
    if (chunk.id === 'data') audio ??= chunk;
    if (format && audio) return format.encoding && new WavReader(source, format, format.encoding, audio);
  }
  throw new InputError(`${source.name} is damaged: it has no ${format ? 'audio data' : 'format chunk'}`);
}
