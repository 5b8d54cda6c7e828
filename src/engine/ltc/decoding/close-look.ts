// Weighs the edges of a frame that is in any doubt: through a better filter if there is one, and with little trust
// in those that a click or a dropout has hit.
import { WORD_BITS } from '../word.js';
import { type EdgeShape, NARROW_STEP, SPIKE, WIDE_STEP } from './bit-clock.js';
import { Equaliser } from './equaliser.js';
import { type History, TINY } from './history.js';
import { FRAME_EDGES, type Reading } from './reading.js';
import { Slices } from './slices.js';

/** The sum of the squared weights that each shape gives to the slices. */
const NOISE_GAINS = { [WIDE_STEP]: 8, [NARROW_STEP]: 2, [SPIKE]: 3 };
/** Edges this even (see `Reading.evenness`) need no better filter. */
const AMPLE_EVENNESS = 50;
/** A fitted filter must beat the plain one by this much, so that chance does not choose it. */
const WORTHWHILE = 1.3;
const MOST_FITS = 3;
/** The lower half of a Gaussian has this share of its variance. */
const HALF_VARIANCE = 0.36;
const FEWEST_SMALL_EDGES = 12;
const TIGHT_EVENNESS = 40;
/** A stretch of this many edges is rough if their variance is this many times the frame's. */
const STRETCH_EDGES = 11;
const ROUGH_RATIO = 2.5;
const OVERSIZE_DEVIATIONS = 3.3;
/** What hits an edge is measured only roughly, and so is counted this many times. */
const CAUTION = 2;

/** The mean and variance of the magnitudes of a frame's inner edges, leaving out those that were hit. */
class Spread {
  count = 0;
  mean = -0;
  variance = -0;
  evenness = -0;

  /** With `below`, only the edges smaller than its mean count. */
  measure(sizes: Float64Array, hits: Float64Array, below: Spread | null): void {
    const limit = below ? below.mean : Infinity;
    let count = 0;
    let sum = 0;
    let squares = 0;
    for (let k = 1; k < WORD_BITS; k++) {
      const size = Math.abs(sizes[k]);
      const counts = +(size < limit) & +(hits[k] === 0);
      count += counts;
      sum += counts * size;
      squares += counts * size * size;
    }
    this.count = count;
    this.mean = sum / (count + TINY);
    this.variance = (squares / (count + TINY) - 0.99999 * this.mean * this.mean) / (below ? HALF_VARIANCE : 1) + TINY;
    this.evenness = (this.mean * this.mean) / this.variance;
  }
}

export class CloseLook {
  private readonly slices: Slices;
  private readonly equaliser = new Equaliser();
  private readonly signs = new Float64Array(FRAME_EDGES);
  /** A running sum of how far the edges' sizes are out, squared. */
  private readonly squaresBefore = new Float64Array(FRAME_EDGES);
  private readonly plain = new Spread();
  private readonly fitted = new Spread();
  private readonly small = new Spread();
  private noiseGain = -0;

  constructor(history: History) {
    this.slices = new Slices(history);
  }

  /** The first half of the work. Returns whether the second is costly too, as it is if a filter must be fitted. */
  prepare(reading: Reading, shape: EdgeShape): boolean {
    const { slices, plain } = this;
    slices.cut(reading);
    this.takeSigns(reading.sizes);
    slices.findHits(reading, this.signs, shape === NARROW_STEP);
    plain.measure(reading.sizes, slices.hits, null);
    if (plain.evenness < AMPLE_EVENNESS) this.equaliser.load(slices.values);
    return plain.evenness < AMPLE_EVENNESS;
  }

  /** After `prepare`, sets the reading's `evidence`, `seen` and `worstMiss`. */
  weigh(reading: Reading, shape: EdgeShape): void {
    const { equaliser, plain } = this;
    if (plain.evenness < AMPLE_EVENNESS && this.fitsBetter(reading, shape)) {
      this.noiseGain = equaliser.noiseGain;
      this.weighEdges(reading, equaliser.sizes, this.fitted, shape);
    } else {
      this.noiseGain = NOISE_GAINS[shape];
      this.weighEdges(reading, reading.sizes, plain, shape);
    }
  }

  /** Returns how many changed. */
  private takeSigns(sizes: Float64Array): number {
    let changed = 0;
    for (let k = 0; k < FRAME_EDGES; k++) {
      const sign = 2 * +(sizes[k] > 0) - 1;
      changed += +(sign !== this.signs[k]);
      this.signs[k] = sign;
    }
    return changed;
  }

  private fitsBetter(reading: Reading, shape: EdgeShape): boolean {
    const { slices, equaliser, fitted } = this;
    let fits = 0;
    do {
      equaliser.fit(this.signs);
      fitted.measure(equaliser.sizes, slices.hits, null);
      if (!(fitted.evenness > this.plain.evenness)) return false;
    } while (this.takeSigns(equaliser.sizes) > 0 && ++fits < MOST_FITS);
    if (fitted.evenness < WORTHWHILE * this.plain.evenness) return false;
    if (fits > 0) slices.findHits(reading, this.signs, shape === NARROW_STEP);
    return true;
  }

  private weighEdges(reading: Reading, sizes: Float64Array, all: Spread, shape: EdgeShape): void {
    const { small, noiseGain } = this;
    const { hits } = this.slices;
    // An echo, or a step in level, makes edges of two sizes. If the smaller are close together, that is not noise.
    small.measure(sizes, hits, all);
    const isTight = small.count >= FEWEST_SMALL_EDGES && small.evenness > Math.max(TIGHT_EVENNESS, 4 * all.evenness);
    const { mean, variance } = isTight ? small : all;
    // What a click adds to an edge is no evidence. It can turn a spike over and leave its shape, but seldom its size.
    const largestMiss = OVERSIZE_DEVIATIONS * Math.sqrt(all.variance);
    let worstMiss = 0;
    for (let k = 0; k < FRAME_EDGES; k++) {
      const miss = Math.abs(sizes[k]) - all.mean;
      const isOversize = miss > largestMiss && (shape === SPIKE || (hits[k] > 0 && miss > all.mean));
      const doubt = hits[k] * noiseGain + (isOversize ? miss * miss : 0);
      reading.evidence[k] = (2 * mean * sizes[k]) / (variance + CAUTION * doubt);
      if (k > 0 && k < WORD_BITS) worstMiss = Math.max(worstMiss, Math.abs(miss));
    }
    reading.worstMiss = worstMiss / all.mean;
    if (!isTight) this.doubtRoughStretches(reading, sizes, all);
    reading.see(sizes);
  }

  /** Interference may come and go within a frame, as when a note is struck. */
  private doubtRoughStretches({ evidence }: Reading, sizes: Float64Array, { mean, variance }: Spread): void {
    const { hits } = this.slices;
    const { squaresBefore } = this;
    for (let k = 1; k < WORD_BITS; k++) {
      squaresBefore[k + 1] = squaresBefore[k] + (hits[k] === 0 ? (Math.abs(sizes[k]) - mean) ** 2 : 0);
    }
    for (let k = 0; k < WORD_BITS; k++) {
      const first = Math.max(1, Math.min(k - (STRETCH_EDGES >> 1), WORD_BITS - STRETCH_EDGES));
      const roughness = (squaresBefore[first + STRETCH_EDGES] - squaresBefore[first]) / (STRETCH_EDGES * variance);
      if (roughness > ROUGH_RATIO) evidence[k] /= roughness;
    }
  }
}
