// The `fmt ` chunk, and the ways of storing samples that are read without ffmpeg.
import { InputError } from '../../engine/errors.js';

export type SampleEncoding = 'u8' | 's16' | 's24' | 's32' | 'f32' | 'f64';

export interface WavFormat {
  readonly sampleRateHz: number;
  readonly channels: number;
  /** Null for compressed audio. */
  readonly encoding: SampleEncoding | null;
  /** The size of one sample of every channel. */
  readonly strideBytes: number;
}

/** The longest `fmt ` body that holds anything of use. */
export const FORMAT_BYTES = 40;
const MAX_CHANNELS = 1024;
const MAX_SAMPLE_RATE_HZ = 1_536_000;
const EXTENSIBLE = 0xfffe;
/** By format tag, then by bytes in a sample. */
const ENCODINGS: Record<number, Record<number, SampleEncoding>> = {
  1: { 1: 'u8', 2: 's16', 3: 's24', 4: 's32' },
  3: { 4: 'f32', 8: 'f64' },
};

export function parseFormat(body: DataView, name: string): WavFormat {
  if (body.byteLength < 16) throw new InputError(`${name} is damaged: its format chunk is cut short`);
  const tag = body.getUint16(body.getUint16(0, true) === EXTENSIBLE && body.byteLength >= 26 ? 24 : 0, true);
  const channels = body.getUint16(2, true);
  const sampleRateHz = body.getUint32(4, true);
  if (channels < 1 || channels > MAX_CHANNELS) {
    throw new InputError(`${name} claims ${channels} channels; 1 to ${MAX_CHANNELS} can be read`);
  }
  if (sampleRateHz < 1 || sampleRateHz > MAX_SAMPLE_RATE_HZ) {
    throw new InputError(`${name} claims a sample rate of ${sampleRateHz} Hz; up to ${MAX_SAMPLE_RATE_HZ} can be read`);
  }
  // A sample may sit in a wider container than its bits need. A stride that cannot be right is ignored.
  const neededBytes = Math.ceil(body.getUint16(14, true) / 8);
  const containerBytes = body.getUint16(12, true) / channels;
  const sampleBytes = Number.isInteger(containerBytes) ? Math.max(neededBytes, containerBytes) : neededBytes;
  const encoding = ENCODINGS[tag]?.[sampleBytes] ?? null;
  return { sampleRateHz, channels, encoding, strideBytes: sampleBytes * channels };
}

/** Fills `into` from the samples that start at byte `at` and lie `stride` bytes apart. */
type Converter = (bytes: DataView, at: number, stride: number, into: Float32Array) => void;

// One loop each, so that each compiles to straight code. The 24-bit one reads a byte past its last sample.
export const CONVERTERS: Record<SampleEncoding, Converter> = {
  u8(bytes, at, stride, into): void {
    for (let i = 0; i < into.length; i++) into[i] = (bytes.getUint8(at + i * stride) - 128) / 128;
  },
  s16(bytes, at, stride, into): void {
    for (let i = 0; i < into.length; i++) into[i] = bytes.getInt16(at + i * stride, true) / 0x8000;
  },
  s24(bytes, at, stride, into): void {
    for (let i = 0; i < into.length; i++) into[i] = (bytes.getInt32(at + i * stride, true) << 8) / 0x8000_0000;
  },
  s32(bytes, at, stride, into): void {
    for (let i = 0; i < into.length; i++) into[i] = bytes.getInt32(at + i * stride, true) / 0x8000_0000;
  },
  f32(bytes, at, stride, into): void {
    for (let i = 0; i < into.length; i++) into[i] = bytes.getFloat32(at + i * stride, true);
  },
  f64(bytes, at, stride, into): void {
    for (let i = 0; i < into.length; i++) into[i] = bytes.getFloat64(at + i * stride, true);
  },
};
