// The shape of the signal around each edge of a frame, and how far each strays from the frame's usual shape.
import { WORD_BITS } from '../word.js';
import { type History, sumAt } from './history.js';
import { FRAME_EDGES, type Reading } from './reading.js';

/** The bit's length around each edge is cut into this many slices. */
export const SLICES = 8;
/** An edge is known by its slices and by its mean level against that of its neighbours. */
const TRAITS = SLICES + 1;
/** Filters shape an edge by the bits on both sides of it, so there are four kinds. */
const KINDS = 4;
/** An edge that strays this many times more than usual has been hit by something. */
const STRAY_RATIO = 3;
/** A big click hides smaller ones, so what is usual is worked out this many times, each without those that were hit. */
const ROUNDS = 3;
/** More edges than this that stray are not clicks, but the way that the signal is. */
const MOST_HITS = 12;
const RECURRENCE_SHARE = 0.15;

export class Slices {
  /** For each edge, the areas of its slices over the bit's length, less their mean. */
  readonly values = new Float64Array(FRAME_EDGES * SLICES);
  /** For each edge, the power in a slice of whatever hit it; mostly 0. */
  readonly hits = new Float64Array(FRAME_EDGES);
  private readonly strays = new Float64Array(FRAME_EDGES);
  private readonly latestStrays = new Float64Array(FRAME_EDGES);
  private readonly earlierStrays = new Float64Array(FRAME_EDGES);
  /** For each edge, its traits less those of the pattern of its kind. */
  private readonly misses = new Float64Array(FRAME_EDGES * TRAITS);
  private readonly kinds = new Uint8Array(FRAME_EDGES);
  private readonly patterns = new Float64Array(KINDS * TRAITS);
  private readonly counts = new Int32Array(KINDS);

  constructor(private readonly history: History) {}

  cut({ expected, areas }: Reading): void {
    const { sums, mask } = this.history;
    const { values } = this;
    this.earlierStrays.set(this.latestStrays);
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
    this.sumByKind(reading, signs);
    this.takeAwayPatterns();
    this.hits.fill(Infinity);
    this.measureStrays();
    this.limitHitsToUnusual();
    this.forgiveWhatRecurs();
    if (!sharpOnly) return;
    this.measureSharpStrays();
    this.limitHitsToUnusual();
  }

  /** Turns every edge to rise, and adds it to the pattern of its kind. */
  private sumByKind({ areas }: Reading, signs: Float64Array): void {
    const { values, misses, patterns, kinds, counts } = this;
    patterns.fill(0);
    counts.fill(0);
    for (let k = 0; k < FRAME_EDGES; k++) {
      const before = k > 0 ? k - 1 : 1;
      const after = k < WORD_BITS ? k + 1 : k - 1;
      const sign = signs[k];
      // The bit before a frame is the 1 that ends a sync word.
      const kind = 2 * +(k === 0 || signs[before] === sign) + +(signs[after] === sign);
      const at = k * TRAITS;
      kinds[k] = kind;
      counts[kind]++;
      for (let i = 0; i < SLICES; i++) misses[at + i] = sign * values[k * SLICES + i];
      misses[at + SLICES] = (sign * (areas[k] - (areas[before] + areas[after]) / 2)) / Math.sqrt(SLICES);
      for (let i = 0; i < TRAITS; i++) patterns[kind * TRAITS + i] += misses[at + i];
    }
  }

  private takeAwayPatterns(): void {
    const { misses, patterns, kinds, counts } = this;
    let commonest = 0;
    for (let kind = 1; kind < KINDS; kind++) if (counts[kind] > counts[commonest]) commonest = kind;
    for (let k = 0; k < FRAME_EDGES; k++) {
      // An edge that is alone of its kind would be its own pattern.
      const kind = counts[kinds[k]] > 1 ? kinds[k] : commonest;
      const share = 1 / counts[kind];
      for (let i = 0; i < TRAITS; i++) misses[k * TRAITS + i] -= share * patterns[kind * TRAITS + i];
    }
    // The outer edges have a neighbour on one side only.
    misses[SLICES] = misses[WORD_BITS * TRAITS + SLICES] = 0;
  }

  private measureStrays(): void {
    const { misses, strays } = this;
    for (let k = 0; k < FRAME_EDGES; k++) {
      let stray = 0;
      for (let at = k * TRAITS; at < (k + 1) * TRAITS; at++) stray += misses[at] * misses[at];
      strays[k] = stray / SLICES;
    }
  }

  /** An edge that strays just as it did in the frame before is shaped by the data, as by an echo. */
  private forgiveWhatRecurs(): void {
    const { strays, earlierStrays, hits } = this;
    for (let k = 0; k < FRAME_EDGES; k++) {
      if (Math.abs(strays[k] - earlierStrays[k]) < RECURRENCE_SHARE * strays[k]) hits[k] = 0;
      this.latestStrays[k] = strays[k];
    }
  }

  private measureSharpStrays(): void {
    const { misses, strays } = this;
    for (let k = 0; k < FRAME_EDGES; k++) {
      let stray = 0;
      for (let at = k * TRAITS + 2; at < k * TRAITS + SLICES; at++) {
        stray += (misses[at - 2] - 2 * misses[at - 1] + misses[at]) ** 2;
      }
      // A second difference has six times the power of white noise.
      strays[k] = stray / (6 * (SLICES - 2));
    }
  }

  private limitHitsToUnusual(): void {
    const { strays, hits } = this;
    let limit = Infinity;
    for (let round = 0, candidate = limit; round <= ROUNDS; round++) {
      let sum = 0;
      let count = 0;
      for (let k = 0; k < FRAME_EDGES; k++) {
        if (strays[k] > candidate) continue;
        sum += strays[k];
        count++;
      }
      if (round > 1 && count < FRAME_EDGES - MOST_HITS) break;
      limit = candidate;
      candidate = (STRAY_RATIO * sum) / count;
    }
    for (let k = 0; k < FRAME_EDGES; k++) {
      // In a burst of noise, an edge may look well by chance.
      const around = k > 0 && k < WORD_BITS ? Math.min(strays[k - 1], strays[k + 1]) : 0;
      hits[k] = Math.min(hits[k], Math.max(0, Math.max(strays[k], around) - limit));
    }
  }
}
