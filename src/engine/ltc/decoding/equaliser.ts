// A closer look at a frame that is in any doubt. It finds the filter that best tells this frame's rising edges from
// its falling ones, whatever the cable and the interference have done, and distrusts edges that a click has hit.
import { WORD_BITS } from '../word.js';
import { type EdgeShape, NARROW_STEP, SPIKE, WIDE_STEP } from './bit-clock.js';
import { type History, sumAt } from './history.js';
import { FRAME_EDGES, type Reading } from './reading.js';

/** The bit's length around each edge is cut into this many slices. */
const SLICES = 8;
/** The sum of the squared weights that each shape gives to the slices. */
const NOISE_GAINS = { [WIDE_STEP]: 8, [NARROW_STEP]: 2, [SPIKE]: 3 };
/** Above this ratio of squared mean to variance, edges need no better filter. */
const AMPLE_EVENNESS = 150;
/** A fitted filter must beat the plain one by this much, so that chance does not choose it. */
const WORTHWHILE = 1.3;
const MOST_ROUNDS = 3;
const RIDGE = 1e-4;
/** An edge whose slices stray this many times more than usual has been hit by something. */
const STRAY_RATIO = 3;
/** The lower half of a Gaussian has this share of its variance. */
const HALF_VARIANCE = 0.36;
const FEWEST_SMALL_EDGES = 12;
const TIGHT_EVENNESS = 40;

export class Equaliser {
  /** For each edge, its slices less their mean; then the same made uncorrelated. */
  private readonly slices = new Float64Array(FRAME_EDGES * SLICES);
  private readonly whitened = new Float64Array(FRAME_EDGES * SLICES);
  private readonly factor = new Float64Array(SLICES * SLICES);
  private readonly pattern = new Float64Array(SLICES);
  private readonly signs = new Float64Array(FRAME_EDGES);
  private readonly filtered = new Float64Array(FRAME_EDGES);
  private readonly leverage = new Float64Array(FRAME_EDGES);
  private readonly strays = new Float64Array(FRAME_EDGES);
  private noiseGain = -0;

  constructor(private readonly history: History) {}

  refine(reading: Reading, shape: EdgeShape): void {
    this.slice(reading);
    this.noiseGain = NOISE_GAINS[shape];
    const plainEvenness = reading.meanSize ** 2 / reading.sizeVariance;
    if (plainEvenness < AMPLE_EVENNESS && plainEvenness > 0) {
      this.takeSigns(reading.sizes);
      this.factorise();
      this.whiten();
      for (let round = 0; round < MOST_ROUNDS; round++) {
        this.filter();
        if (this.takeSigns(this.filtered) === 0) break;
      }
      reading.weigh(this.filtered);
      if (reading.meanSize ** 2 / reading.sizeVariance > WORTHWHILE * plainEvenness) this.measureNoiseGain();
      else reading.weigh(reading.sizes);
      this.weighBySmallEdges(reading);
    }
    this.distrustStrays(reading);
  }

  private slice({ expected }: Reading): void {
    const { sums, mask } = this.history;
    const { slices } = this;
    for (let k = 0; k < FRAME_EDGES; k++) {
      const from = Math.max(0, Math.min(k - 2, WORD_BITS - 4));
      const width = Math.abs(expected[from + 4] - expected[from]) / (4 * SLICES);
      const start = expected[k] - (width * SLICES) / 2;
      let before = sumAt(sums, mask, start);
      const mean = (sumAt(sums, mask, start + width * SLICES) - before) / SLICES;
      for (let i = 0; i < SLICES; i++) {
        const after = sumAt(sums, mask, start + width * (i + 1));
        slices[k * SLICES + i] = after - before - mean;
        before = after;
      }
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

  /** The Cholesky factor of the slices' covariance, with each term of its diagonal inverted. */
  private factorise(): void {
    const { slices, factor } = this;
    let power = 0;
    for (let i = 0; i < slices.length; i++) power += slices[i] * slices[i];
    for (let i = 0; i < SLICES; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = i === j ? (RIDGE * power) / SLICES : 0;
        for (let at = 0; at < slices.length; at += SLICES) sum += slices[at + i] * slices[at + j];
        for (let m = 0; m < j; m++) sum -= factor[i * SLICES + m] * factor[j * SLICES + m];
        factor[i * SLICES + j] = i === j ? 1 / Math.sqrt(sum) : sum * factor[j * SLICES + j];
      }
    }
  }

  private whiten(): void {
    const { slices, whitened, factor, leverage } = this;
    leverage.fill(0);
    for (let i = 0; i < SLICES; i++) {
      for (let k = 0; k < FRAME_EDGES; k++) {
        let value = slices[k * SLICES + i];
        for (let j = 0; j < i; j++) value -= factor[i * SLICES + j] * whitened[k * SLICES + j];
        value *= factor[i * SLICES + i];
        whitened[k * SLICES + i] = value;
        leverage[k] += value * value;
      }
    }
  }

  /** Sets `pattern` to the sum of all edges, each turned to rise. */
  private sumEdges(slices: Float64Array): void {
    for (let i = 0; i < SLICES; i++) {
      let sum = 0;
      for (let k = 0; k < FRAME_EDGES; k++) sum += this.signs[k] * slices[k * SLICES + i];
      this.pattern[i] = sum;
    }
  }

  /** Least squares. Each edge gets the filter that the other edges give, so that a wrong sign cannot confirm itself. */
  private filter(): void {
    const { whitened, pattern, leverage, signs } = this;
    this.sumEdges(whitened);
    for (let k = 0; k < FRAME_EDGES; k++) {
      let value = 0;
      for (let i = 0; i < SLICES; i++) value += pattern[i] * whitened[k * SLICES + i];
      this.filtered[k] = (value - leverage[k] * signs[k]) / (1 - leverage[k]);
    }
  }

  private measureNoiseGain(): void {
    const { pattern, factor } = this;
    this.noiseGain = 0;
    for (let i = SLICES - 1; i >= 0; i--) {
      for (let j = i + 1; j < SLICES; j++) pattern[i] -= factor[j * SLICES + i] * pattern[j];
      pattern[i] *= factor[i * SLICES + i];
      this.noiseGain += pattern[i] * pattern[i];
    }
  }

  /**
   * An echo, or a step in level, makes edges of two sizes, and that spread is not noise. If the smaller edges are
   * tightly grouped well clear of zero, then no sign is in doubt.
   */
  private weighBySmallEdges(reading: Reading): void {
    const { evidence, meanSize, sizeVariance } = reading;
    const evenness = (meanSize * meanSize) / sizeVariance;
    let count = 0;
    let sum = 0;
    let squares = 0;
    for (let k = 1; k < WORD_BITS; k++) {
      const size = Math.abs(evidence[k]) / (2 * evenness);
      const isSmall = +(size < 1);
      count += isSmall;
      sum += isSmall * size;
      squares += isSmall * size * size;
    }
    const mean = sum / count;
    const variance = (squares / count - 0.9999 * mean * mean) / HALF_VARIANCE;
    if (count < FEWEST_SMALL_EDGES || !(mean * mean > variance * Math.max(TIGHT_EVENNESS, 4 * evenness))) return;
    for (let k = 0; k < FRAME_EDGES; k++) evidence[k] *= mean / variance / evenness;
    reading.meanSize *= mean;
    reading.sizeVariance = variance * meanSize * meanSize;
  }

  private distrustStrays({ evidence, areas, sizeVariance }: Reading): void {
    const { slices, pattern, signs, strays } = this;
    this.takeSigns(evidence);
    this.sumEdges(slices);
    let usual = 0;
    for (let k = 0; k < FRAME_EDGES; k++) {
      const beside = (areas[k > 0 ? k - 1 : 1] + areas[k < WORD_BITS ? k + 1 : k - 1]) / 2;
      const share = signs[k] / FRAME_EDGES;
      let stray = (areas[k] - beside) ** 2 / (1.5 * SLICES);
      for (let i = 0; i < SLICES; i++) {
        const miss = slices[k * SLICES + i] - share * pattern[i];
        stray += miss * miss;
      }
      strays[k] = stray;
      usual += stray / FRAME_EDGES;
    }
    for (let k = 0; k < FRAME_EDGES; k++) {
      const excess = strays[k] - STRAY_RATIO * usual;
      if (excess > 0) evidence[k] *= sizeVariance / (sizeVariance + (excess * this.noiseGain) / SLICES);
    }
  }
}
