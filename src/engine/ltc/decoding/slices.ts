// The shape of the signal around each edge of a frame, and how far each strays from the frame's usual shape.
import { WORD_BITS } from '../word.js';
import { type History, sumAt } from './history.js';
import { FRAME_EDGES, type Reading } from './reading.js';

/** The bit's length around each edge is cut into this many slices. */
export const SLICES = 8;
/** An edge that strays this many times more than usual has been hit by something. */
const STRAY_RATIO = 3;
/** A big click hides smaller ones, so what is usual is worked out this many times, each without those that were hit. */
const ROUNDS = 3;

/** Sets `pattern` to the sum of all the edges in `values`, each turned to rise. */
export function sumEdges(values: Float64Array, signs: Float64Array, pattern: Float64Array): void {
  for (let i = 0; i < SLICES; i++) {
    let sum = 0;
    for (let k = 0, at = i; k < FRAME_EDGES; k++, at += SLICES) sum += signs[k] * values[at];
    pattern[i] = sum;
  }
}

export class Slices {
  /** For each edge, the areas of its slices over the bit's length, less their mean. */
  readonly values = new Float64Array(FRAME_EDGES * SLICES);
  /** For each edge, the power in a slice of whatever hit it; mostly 0. */
  readonly hits = new Float64Array(FRAME_EDGES);
  private readonly strays = new Float64Array(FRAME_EDGES);
  private readonly pattern = new Float64Array(SLICES);

  constructor(private readonly history: History) {}

  cut({ expected, areas }: Reading): void {
    const { sums, mask } = this.history;
    const { values } = this;
    for (let k = 0; k < FRAME_EDGES; k++) {
      const from = Math.max(0, Math.min(k - 2, WORD_BITS - 4));
      const width = Math.abs(expected[from + 4] - expected[from]) / (4 * SLICES);
      const start = expected[k] - (width * SLICES) / 2;
      const mean = areas[k] / SLICES;
      const perSample = 1 / (width * SLICES);
      let before = sumAt(sums, mask, start);
      for (let i = 0; i < SLICES; i++) {
        const after = sumAt(sums, mask, start + width * (i + 1));
        values[k * SLICES + i] = (after - before) * perSample - mean;
        before = after;
      }
    }
  }

  /** With `sharpOnly`, smooth sound is no hit, as a narrow filter does not hear it. */
  findHits(reading: Reading, signs: Float64Array, sharpOnly: boolean): void {
    sumEdges(this.values, signs, this.pattern);
    this.hits.fill(Infinity);
    this.measureStrays(reading, signs);
    this.limitHitsToUnusual();
    if (!sharpOnly) return;
    this.measureSharpStrays(signs);
    this.limitHitsToUnusual();
  }

  private measureStrays({ areas }: Reading, signs: Float64Array): void {
    const { values, pattern, strays } = this;
    for (let k = 0; k < FRAME_EDGES; k++) {
      const beside = (areas[k > 0 ? k - 1 : 1] + areas[k < WORD_BITS ? k + 1 : k - 1]) / 2;
      const share = signs[k] / FRAME_EDGES;
      let stray = ((areas[k] - beside) * (areas[k] - beside)) / SLICES;
      for (let i = 0; i < SLICES; i++) {
        const miss = values[k * SLICES + i] - share * pattern[i];
        stray += miss * miss;
      }
      strays[k] = stray / SLICES;
    }
  }

  private measureSharpStrays(signs: Float64Array): void {
    const { values, pattern, strays } = this;
    for (let k = 0, at = 0; k < FRAME_EDGES; k++, at += SLICES) {
      const share = signs[k] / FRAME_EDGES;
      let before = values[at] - share * pattern[0];
      let middle = values[at + 1] - share * pattern[1];
      let stray = 0;
      for (let i = 2; i < SLICES; i++) {
        const after = values[at + i] - share * pattern[i];
        stray += (before - 2 * middle + after) ** 2;
        before = middle;
        middle = after;
      }
      // A second difference has six times the power of white noise.
      strays[k] = stray / (6 * (SLICES - 2));
    }
  }

  private limitHitsToUnusual(): void {
    const { strays, hits } = this;
    let limit = Infinity;
    for (let round = 0; round < ROUNDS; round++) {
      let sum = 0;
      let count = 0;
      for (let k = 0; k < FRAME_EDGES; k++) {
        if (strays[k] > limit) continue;
        sum += strays[k];
        count++;
      }
      limit = (STRAY_RATIO * sum) / count;
    }
    for (let k = 0; k < FRAME_EDGES; k++) {
      // In a burst of noise, an edge may look well by chance.
      const around = k > 0 && k < WORD_BITS ? Math.min(strays[k - 1], strays[k + 1]) : 0;
      hits[k] = Math.min(hits[k], Math.max(0, Math.max(strays[k], around) - limit));
    }
  }
}
