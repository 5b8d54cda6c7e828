// One frame as it was measured, before anything is believed about it.
import { WORD_BITS, WORD_BYTES } from '../word.js';
import { type BitClock, EDGE_MASK } from './bit-clock.js';
import { TINY } from './history.js';

export const FRAME_EDGES = WORD_BITS + 1;

/** See `worstMiss`. */
const CLEAN = 0.4;
/** To turn an edge over, a click needs about that edge's area. It stands out of hum and noise by this many variances. */
const CLICK_SHARE = 0.8;
const CLICK_VARIANCES = 9;

/** How a frame carries on from the one before it: not at all, with the next label, or also with the same user bits. */
export const UNLINKED = 0;
export const LABEL_LINK = 1;
export const WHOLE_LINK = 2;
export type Link = typeof UNLINKED | typeof LABEL_LINK | typeof WHOLE_LINK;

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
  /** Whether a click may have turned an edge over, which could hide a change from the frame before. */
  mayBeClicked = false;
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
  /** Its parity is odd, from a source that keeps it even: it has been cut, or turned over part-way. */
  breaksParity = false;
  /** It was flawless and the run went on after it, but it was refused for breaking that run. */
  isStray = false;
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

  get isClean(): boolean {
    return this.worstMiss <= CLEAN;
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
    this.isFenced = this.isStray = this.isProven = false;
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
    const { sizes, areas } = this;
    let sum = 0;
    let squares = 0;
    let least = Math.abs(sizes[1]);
    let jumps = 0;
    let largestJump = 0;
    for (let k = 1; k < WORD_BITS; k++) {
      const size = Math.abs(sizes[k]);
      const jump = (areas[k] - areas[k - 1]) ** 2;
      sum += size;
      squares += size * size;
      jumps += jump;
      if (size < least) least = size;
      if (jump > largestJump) largestJump = jump;
    }
    this.meanSize = sum / (WORD_BITS - 1) + TINY;
    this.leastSize = least;
    this.mayBeClicked =
      largestJump > Math.max((CLICK_SHARE * this.meanSize) ** 2, (CLICK_VARIANCES * jumps) / WORD_BITS);
    this.evenness = (sum * sum) / ((WORD_BITS - 1) * squares - 0.99999 * sum * sum + TINY);
    this.leastEvidence = (2 * this.evenness * Math.min(least, Math.abs(sizes[0]))) / this.meanSize;
  }
}
