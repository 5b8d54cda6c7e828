// Where VITC sits in a frame of raw video.

import { InputError, quote } from '../errors.js';
import { carrierOf } from '../timecode/carrier.js';
import { type RateLike, toRate } from '../timecode/rate.js';
import { packLine, type VitcWord } from './line.js';
import { drawRow, readRow } from './row.js';

export interface VitcPictureOptions {
  width: number;
  height: number;
  /** By ffmpeg's name: `gray` (the default), `rgb24`, or planar YUV such as `yuv420p` and `yuv422p10le`. */
  pixelFormat?: string;
  /** Which field comes first; progressive if left out. */
  interlace?: 'top' | 'bottom';
  /** The rows that carry VITC, from 0 at the top. By default the standard's lines, or else the first two rows. */
  rows?: readonly number[];
}

/** Whole frames with their vertical interval, as IMX stores them. Both start at line 7; VITC is on two lines a field. */
export const LINE_SYSTEMS = {
  525: { width: 720, height: 512, lines: [14, 16] },
  625: { width: 720, height: 608, lines: [19, 21] },
} as const;

const FIRST_STORED_LINE = 7;
const MAX_SIDE = 16_384;
const SEARCHED_ROWS = 46;
/** Pixels across and down that share a chroma sample. */
const CHROMA_STEPS: Record<string, [number, number]> = { 411: [4, 1], 420: [2, 2], 422: [2, 1], 444: [1, 1] };

function standardRows(height: number): number[] {
  const lines = Object.values(LINE_SYSTEMS).find((system) => system.height === height)?.lines ?? [FIRST_STORED_LINE];
  return lines
    .flatMap((line) => [0, 1].map((field) => 2 * (line - FIRST_STORED_LINE) + field))
    .filter((row) => row < height);
}

/** Stamps VITC on frames of one layout, and reads it from them. */
export class VitcPicture {
  readonly frameBytes: number;
  private readonly depth: number;
  private readonly sampleBytes: number;
  private readonly components: number;
  private readonly chroma?: { width: number; height: number; rowStep: number };

  constructor(readonly options: VitcPictureOptions) {
    const { width, height, pixelFormat = 'gray', rows = [] } = options;
    const match = /^(?:rgb24|(?:gray|yuv(411|420|422|444)p)(?:(9|10|12|14|16)le)?)$/.exec(pixelFormat);
    if (!match)
      throw new InputError(
        `${quote(pixelFormat)} is not a pixel format for VITC; use gray, rgb24 or planar YUV such as yuv420p`,
      );
    if (![width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= MAX_SIDE)) {
      throw new InputError(`a picture's sides run from 1 to ${MAX_SIDE} pixels, not ${width}x${height}`);
    }
    const outside = rows.find((row) => !(Number.isInteger(row) && row >= 0 && row < height));
    if (outside !== undefined)
      throw new InputError(`there is no row ${outside}; this picture's run from 0 to ${height - 1}`);
    this.depth = Number(match[2] ?? 8);
    this.sampleBytes = this.depth > 8 ? 2 : 1;
    this.components = pixelFormat === 'rgb24' ? 3 : 1;
    const steps = CHROMA_STEPS[match[1]];
    this.chroma = steps && {
      width: Math.ceil(width / steps[0]),
      height: Math.ceil(height / steps[1]),
      rowStep: steps[1],
    };
    const chromaSamples = this.chroma ? 2 * this.chroma.width * this.chroma.height : 0;
    this.frameBytes = (width * height * this.components + chromaSamples) * this.sampleBytes;
  }

  /** A black frame. */
  blank(): Uint8Array {
    const frame = new Uint8Array(this.frameBytes);
    if (this.chroma)
      for (let y = 0; y < this.options.height; y++) this.putRow(frame, y, new Float32Array(this.options.width));
    return frame;
  }

  /** Draws `word` into `frame`. In an interlaced picture the rows of the second field get the field mark. */
  stamp(frame: Uint8Array, word: VitcWord, rate: RateLike): void {
    const { base } = carrierOf(toRate(rate));
    const { width, height, interlace, rows = standardRows(height) } = this.options;
    for (const y of rows) {
      const fieldMark = interlace ? y % 2 === (interlace === 'top' ? 1 : 0) : word.fieldMark;
      this.putRow(frame, y, drawRow(packLine({ ...word, fieldMark }, base), width));
    }
  }

  /** The first row near the top that holds VITC, preferring the first field's. */
  read(frame: Uint8Array, rate: RateLike): (VitcWord & { row: number }) | undefined {
    const { base } = carrierOf(toRate(rate));
    const { height, rows = Array.from({ length: Math.min(height, SEARCHED_ROWS) }, (_, y) => y) } = this.options;
    let marked: (VitcWord & { row: number }) | undefined;
    for (const row of rows) {
      const word = readRow(this.getRow(frame, row), base);
      if (word && !word.fieldMark) return { ...word, row };
      marked ??= word && { ...word, row };
    }
    return marked;
  }

  private putSample(frame: Uint8Array, index: number, value: number): void {
    frame[index * this.sampleBytes] = value;
    if (this.sampleBytes === 2) frame[2 * index + 1] = value >> 8;
  }

  private putRow(frame: Uint8Array, y: number, levels: Float32Array): void {
    const { chroma, components, depth } = this;
    const { width, height } = this.options;
    // YUV takes the levels of digital VITC (SMPTE ST 266); grey and RGB are full range.
    const [black, white] = chroma ? [0x10 << (depth - 8), 0xc0 << (depth - 8)] : [0, 2 ** depth - 1];
    for (let i = 0; i < width * components; i++) {
      this.putSample(
        frame,
        y * width * components + i,
        Math.round(black + (white - black) * levels[Math.floor(i / components)]),
      );
    }
    if (!chroma) return;
    for (const plane of [0, 1]) {
      const start = width * height + (plane * chroma.height + Math.floor(y / chroma.rowStep)) * chroma.width;
      for (let x = 0; x < chroma.width; x++) this.putSample(frame, start + x, 1 << (depth - 1));
    }
  }

  private getRow(frame: Uint8Array, y: number): Float32Array {
    const { width } = this.options;
    const [row, fullScale] = [new Float32Array(width), 2 ** this.depth - 1];
    // Of RGB, green is the closest to brightness.
    const green = this.components >> 1;
    for (let x = 0; x < width; x++) {
      const at = ((y * width + x) * this.components + green) * this.sampleBytes;
      row[x] = (frame[at] + (this.sampleBytes === 2 ? 256 * frame[at + 1] : 0)) / fullScale;
    }
    return row;
  }
}
