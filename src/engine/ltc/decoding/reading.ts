// One frame as it was measured, before anything is believed about it.
import { WORD_BITS, WORD_BYTES } from '../word.js';
import { type BitClock, EDGE_MASK } from './bit-clock.js';
import { TINY } from './history.js';

export const FRAME_EDGES = WORD_BITS + 1;

/** What a frame shares with the one before it. */
export const UNLINKED = 0;
export const NEXT_LABEL = 1;
export const NEXT_LABEL_AND_SAME_USER_BITS = 2;
export type Link = typeof UNLINKED | typeof NEXT_LABEL | typeof NEXT_LABEL_AND_SAME_USER_BITS;

/** Edges are in the order of the word: edge k opens bit k. Evidence is a natural logarithm of odds. */
export class Reading {
  readonly expected = new Float64Array(FRAME_EDGES);
  readonly measured = new Float64Array(FRAME_EDGES);
  readonly sizes = new Float64Array(FRAME_EDGES);
  readonly areas = new Float64Array(FRAME_EDGES);
  /** The mean and the least magnitude of `sizes`. The outer edges are left out: a signal may start or stop there. */
  meanSize = -0;
  leastSize = -0;
  /** The squared mean of those magnitudes over their variance. Noise alone gives 1.75. */
  evenness = -0;
  /** The evidence that each edge rises, and the least magnitude that `weigh` will give it. */
  readonly evidence = new Float64Array(FRAME_EDGES);
  leastEvidence = -0;
  /** After a close look: the most that an edge's size is out, as a share of the mean. */
  worstMiss = -0;
  /** The bits as they look, and as they are taken to be in the light of the neighbours. */
  readonly seen = new Uint8Array(WORD_BYTES);
  readonly word = new Uint8Array(WORD_BYTES);
  isValid = false;
  /** The evidence for `word` at each edge: the frame's own, and with that of the frames before. */
  readonly support = new Float64Array(FRAME_EDGES);
  readonly supportSoFar = new Float64Array(FRAME_EDGES);
  /** The edges that do not bear `word` out, and the sum of their evidence against it. */
  dissenters = 0;
  dissent = -0;
  link: Link = UNLINKED;
  /** Whether `word` is that of the frame before, as from a source that holds. */
  isRepeat = false;
  reverse = false;
  /** No sign of an edit: see `Framer.isFenced`, and no jump in the timing of the edges. */
  isFenced = false;
  isSmooth = false;
  isProven = false;
  start = -0;
  end = -0;
  /** See `LagMeter`. It is in `start` and `end`, but not in the times of the edges. */
  lagSamples = -0;
  /** The variance of the edges' times about the frame's line, in samples squared. */
  timingScatter = -0;
  peak = -0;
  signalToNoise = -0;

  get bitSamples(): number {
    return (this.end - this.start) / WORD_BITS;
  }

  load(clock: BitClock, lastEdge: number, reverse: boolean): void {
    const { expected, measured, sizes, areas } = this;
    const step = reverse ? -1 : 1;
    let edge = (reverse ? lastEdge : lastEdge - WORD_BITS) & EDGE_MASK;
    for (let k = 0; k < FRAME_EDGES; k++, edge = (edge + step) & EDGE_MASK) {
      expected[k] = clock.expected[edge];
      measured[k] = clock.measured[edge];
      sizes[k] = clock.sizes[edge];
      areas[k] = clock.areas[edge];
    }
    this.begin(reverse);
  }

  /** Takes stock of edges that have just been filled in. */
  begin(reverse: boolean): void {
    const { expected, sizes } = this;
    this.reverse = reverse;
    this.worstMiss = Infinity;
    this.isFenced = this.isProven = false;
    this.start = expected[reverse ? WORD_BITS : 0];
    this.end = expected[reverse ? 0 : WORD_BITS];
    this.survey();
    this.see(sizes);
  }

  /** Sets `evidence` from `sizes`, taking their spread for Gaussian noise. */
  weigh(): void {
    const scale = (2 * this.evenness) / this.meanSize;
    for (let k = 0; k < FRAME_EDGES; k++) this.evidence[k] = scale * this.sizes[k];
  }

  /** Whether a click may have hit the first few edges, where one wrong sign makes a repeat look like the next frame. */
  get mayBeClicked(): boolean {
    const { areas } = this;
    let early = Math.abs(areas[0] - areas[1]);
    let inSync = 0;
    for (let k = 1; k <= 4; k++) early = Math.max(early, Math.abs(areas[k + 1] - areas[k]));
    for (let k = 64; k < 70; k++) inSync = Math.max(inSync, Math.abs(areas[k + 1] - areas[k]));
    return early > 0.8 * this.meanSize && early > 1.5 * inSync;
  }

  /** Sets `seen` from the signs of some measure of the edges. */
  see(edges: Float64Array): void {
    let previous = +(edges[0] > 0);
    for (let byte = 0, k = 1; byte < WORD_BYTES; byte++) {
      let bits = 0;
      for (let bit = 0; bit < 8; bit++, k++) {
        const rises = +(edges[k] > 0);
        bits |= (rises ^ previous ^ 1) << bit;
        previous = rises;
      }
      this.seen[byte] = bits;
    }
  }

  private survey(): void {
    const { sizes } = this;
    let sum = 0;
    let squares = 0;
    let least = Math.abs(sizes[1]);
    for (let k = 1; k < WORD_BITS; k++) {
      const size = Math.abs(sizes[k]);
      sum += size;
      squares += size * size;
      if (size < least) least = size;
    }
    this.meanSize = sum / (WORD_BITS - 1) + TINY;
    this.leastSize = least;
    this.evenness = (sum * sum) / ((WORD_BITS - 1) * squares - 0.99999 * sum * sum + TINY);
    this.leastEvidence = (2 * this.evenness * Math.min(least, Math.abs(sizes[0]))) / this.meanSize;
  }
}
