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
  /** The mean magnitude of `sizes`. */
  edgeSize = -0;
  /** The mean and the variance of the magnitudes that were last weighed. */
  meanSize = -0;
  sizeVariance = -0;
  /** The evidence that each edge rises. */
  readonly evidence = new Float64Array(FRAME_EDGES);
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
  peak = -0;
  signalToNoise = -0;

  load(clock: BitClock, lastEdge: number, reverse: boolean): void {
    const step = reverse ? -1 : 1;
    let edge = reverse ? lastEdge : lastEdge - WORD_BITS;
    for (let k = 0; k < FRAME_EDGES; k++, edge += step) {
      const at = edge & EDGE_MASK;
      this.expected[k] = clock.expected[at];
      this.measured[k] = clock.measured[at];
      this.sizes[k] = clock.sizes[at];
      this.areas[k] = clock.areas[at];
    }
    this.reverse = reverse;
    this.isFenced = false;
    this.start = this.expected[reverse ? WORD_BITS : 0];
    this.end = this.expected[reverse ? 0 : WORD_BITS];
    this.weigh(this.sizes);
    this.edgeSize = this.meanSize;
  }

  /** Sets `evidence` and `seen` from edge sizes, taking their spread for Gaussian noise. */
  weigh(sizes: Float64Array): void {
    let sum = 0;
    let squares = 0;
    // The outer edges are left out, as they are half the size where the signal starts or stops.
    for (let k = 1; k < WORD_BITS; k++) {
      sum += Math.abs(sizes[k]);
      squares += sizes[k] * sizes[k];
    }
    const mean = sum / (WORD_BITS - 1);
    this.meanSize = mean;
    this.sizeVariance = squares / (WORD_BITS - 1) - 0.99999 * mean * mean + TINY;
    const scale = (2 * mean) / this.sizeVariance;
    for (let k = 0; k < FRAME_EDGES; k++) this.evidence[k] = scale * sizes[k];
    let previous = +(sizes[0] > 0);
    for (let byte = 0, k = 1; byte < WORD_BYTES; byte++) {
      let bits = 0;
      for (let bit = 0; bit < 8; bit++, k++) {
        const rises = +(sizes[k] > 0);
        bits |= (rises ^ previous ^ 1) << bit;
        previous = rises;
      }
      this.seen[byte] = bits;
    }
  }
}
