import { EDGE_GRID, type EdgeShape, edgeShape } from './edge-shape.js';
import { WORD_BITS, WORD_BYTES } from './word.js';

/** Half-bits in a word. The level can change only between two of them. */
const CELLS = 2 * WORD_BITS;
const CHUNK_SAMPLES = 2048;

const STANDARD_RISE_TIME_S = 40e-6;

/** Fills in the ten bytes of the word at a whole position. It is asked once each time the head enters a word. */
export type WordSource = (frame: number, bytes: Uint8Array) => void;

/**
 * Plays LTC as a tape head would: at any speed and in either direction, with band-limited edges between samples.
 * An edge begins before its instant, so the head runs `leadSamples` ahead of the samples that come out.
 */
export class LtcEncoder {
  /** Below zero in reverse. It may change between calls of `render`. */
  framesPerSample = 0;
  /** The peak, where 1 is full scale. A change takes effect at the next edge. */
  amplitude = 1;
  /** Outside these positions the tape is silent. */
  audibleFromFrame = Number.NEGATIVE_INFINITY;
  audibleToFrame = Number.POSITIVE_INFINITY;
  readonly leadSamples: number;

  private readonly shape: EdgeShape;
  private readonly bytes = new Uint8Array(WORD_BYTES);
  private readonly signs = new Int8Array(CELLS);
  /** Samples under construction. The head is at `leadSamples`. */
  private readonly work: Float32Array;
  // The position is kept in three parts, so that hours of steps add up to no error.
  private word = 0;
  private cell = 0;
  private cellFraction = 0;
  private level = 0;
  private edgeSample = 0;

  constructor(
    sampleRateHz: number,
    private readonly source: WordSource,
    riseTimeS: number = STANDARD_RISE_TIME_S,
  ) {
    this.shape = edgeShape(riseTimeS, sampleRateHz);
    this.leadSamples = this.shape.spanSamples;
    this.work = new Float32Array(CHUNK_SAMPLES + 2 * this.leadSamples + 1);
  }

  /** The head's position, in frames. */
  get headFrame(): number {
    return this.word + (this.cell + this.cellFraction) / CELLS;
  }

  /** Drops the head on the tape at `frame`, and forgets what was playing. */
  placeHead(frame: number): void {
    this.work.fill(0);
    this.word = Math.floor(frame);
    const cells = (frame - this.word) * CELLS;
    this.cell = Math.min(Math.floor(cells), CELLS - 1);
    this.cellFraction = cells - this.cell;
    this.loadWord();
    this.level = this.amplitude * this.signUnderHead();
  }

  /** Makes the next sample that of position `frame`, as if the tape had been playing. Set the speed first. */
  locate(frame: number): void {
    this.placeHead(frame - this.leadSamples * this.framesPerSample);
    this.render(new Float32Array(2 * this.leadSamples));
  }

  render(output: Float32Array, from = 0, to: number = output.length): void {
    const { work } = this;
    const tail = 2 * this.leadSamples + 1;
    for (let at = from; at < to; at += CHUNK_SAMPLES) {
      const count = Math.min(CHUNK_SAMPLES, to - at);
      this.moveHead(count);
      for (let i = 0; i < count; i++) output[at + i] = work[i];
      work.copyWithin(0, count, count + tail);
      work.fill(0, tail, count + tail);
    }
  }

  private moveHead(count: number): void {
    const { work, leadSamples } = this;
    const cellsPerSample = this.framesPerSample * CELLS;
    const forward = cellsPerSample >= 0;
    const samplesPerCell = 1 / Math.abs(cellsPerSample);
    const cellsToFirst = forward ? 1 - this.cellFraction : this.cellFraction;
    let passed = 0;
    let filled = 0;
    for (let at = cellsToFirst * samplesPerCell; at < count; at = (cellsToFirst + ++passed) * samplesPerCell) {
      const before = this.level;
      this.enterNextCell(forward);
      if (this.level === before) continue;
      for (const end = Math.ceil(at) | 0; filled < end; filled++) work[leadSamples + filled] += before;
      this.edgeSample = at;
      this.roundOffEdge(this.level - before);
    }
    for (const { level } = this; filled < count; filled++) work[leadSamples + filled] += level;
    this.cellFraction += count * cellsPerSample + (forward ? -passed : passed);
  }

  /** Adds the difference between a shaped edge and the square one that is already there. */
  private roundOffEdge(height: number): void {
    const { work, leadSamples } = this;
    const { step } = this.shape;
    if (!step) return;
    const first = Math.ceil(this.edgeSample) | 0;
    const offset = (first - this.edgeSample) * EDGE_GRID;
    const between = offset - (offset | 0);
    for (let k = 0, point = offset | 0; k < 2 * leadSamples; k++, point += EDGE_GRID) {
      const shaped = step[point] + between * (step[point + 1] - step[point]);
      work[first + k] += height * (k < leadSamples ? shaped : shaped - 1);
    }
  }

  private enterNextCell(forward: boolean): void {
    this.cell += forward ? 1 : -1;
    if (this.cell === CELLS || this.cell < 0) {
      const leaving = this.signs[forward ? CELLS - 1 : 0];
      this.word += forward ? 1 : -1;
      this.cell = forward ? 0 : CELLS - 1;
      this.loadWord();
      // Without the polarity bit, a word has to be turned over to open with an edge.
      if (this.signs[this.cell] === leaving) for (let i = 0; i < CELLS; i++) this.signs[i] = -this.signs[i];
    }
    this.level = this.amplitude * this.signUnderHead();
  }

  private signUnderHead(): number {
    const middle = this.word + (this.cell + 0.5) / CELLS;
    return middle > this.audibleFromFrame && middle < this.audibleToFrame ? this.signs[this.cell] : 0;
  }

  /** Biphase mark, opening with a rising edge. */
  private loadWord(): void {
    this.source(this.word, this.bytes);
    let sign = -1;
    for (let bit = 0; bit < WORD_BITS; bit++) {
      sign = -sign;
      this.signs[2 * bit] = sign;
      if ((this.bytes[bit >> 3] >> (bit & 7)) & 1) sign = -sign;
      this.signs[2 * bit + 1] = sign;
    }
  }
}

export function amplitudeOfDbfs(levelDbfs: number): number {
  return 10 ** (levelDbfs / 20);
}
