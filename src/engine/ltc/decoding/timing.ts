// Places a frame's start and end by fitting a line to its edges, which averages their noise away.
import { WORD_BITS } from '../word.js';
import { FRAME_EDGES, type Reading } from './reading.js';

/** The outer edges are shared with whatever lies beyond the frame, so only the inner ones are trusted. */
const INNER_EDGES = WORD_BITS - 1;
const FEWEST_EDGES = 5;
const FAINT_SHARE = 0.3;
const FAINT_WEIGHT = 1e-3;
/** In bits: edges may miss the line by this much before it is taken to be a curve. */
const STRAIGHT_ENOUGH = 0.02;
const OUTLIER_VARIANCES = 12;
/** A squared bend this many times the usual one is a jump, unless it is just a generator slipping one sample. */
const JUMP_BENDS = 16;
const ONE_SAMPLE_BEND = 1.5;

export class FrameTimer {
  private readonly weights = new Float64Array(FRAME_EDGES);
  /** Each edge's distance from a steady clock, which keeps the sums small. */
  private readonly offsets = new Float64Array(FRAME_EDGES);
  private noise = -0;
  private intercept = -0;
  private slope = -0;
  private scatter = -0;

  place(reading: Reading): void {
    const origin = reading.expected[0];
    const bit = (reading.expected[WORD_BITS] - origin) / WORD_BITS;
    const isRagged = this.prepare(reading);
    this.weighEdges(reading);
    this.fit(1, INNER_EDGES);
    if (isRagged && this.dropOutliers()) this.fit(1, INNER_EDGES);
    reading.timingScatter = this.scatter;
    const allowed = 2 * this.noise + (STRAIGHT_ENOUGH * bit) ** 2;
    const isCurved = this.scatter > allowed;
    // While the speed changes, each end is placed by as many of the edges near it as lie on a line.
    for (let count = INNER_EDGES >> 1; this.scatter > allowed && count >= FEWEST_EDGES - 1; count >>= 1) {
      this.fit(1, count);
    }
    const first = origin + this.intercept;
    for (let count = INNER_EDGES >> 1; isCurved && count >= FEWEST_EDGES - 1; count >>= 1) {
      this.fit(WORD_BITS - count, count);
      if (this.scatter <= allowed) break;
    }
    const last = origin + this.intercept + (bit + this.slope) * WORD_BITS;
    reading.start = Math.min(first, last) + reading.lagSamples;
    reading.end = Math.max(first, last) + reading.lagSamples;
  }

  /** For a clean frame, of which one inner edge in every `stride` was timed. Returns whether those lie on a line. */
  placeStraight(reading: Reading, stride: number): boolean {
    const { expected, measured, bitSamples, lagSamples } = reading;
    for (let k = 1; k <= INNER_EDGES; k += stride) {
      this.offsets[k] = measured[k] - expected[k];
      this.weights[k] = 1;
    }
    this.fit(1, INNER_EDGES, stride);
    const first = expected[0] + this.intercept;
    const last = expected[WORD_BITS] + this.intercept + this.slope * WORD_BITS;
    reading.start = Math.min(first, last) + lagSamples;
    reading.end = Math.max(first, last) + lagSamples;
    reading.timingScatter = this.scatter;
    return this.scatter <= (STRAIGHT_ENOUGH * bitSamples) ** 2;
  }

  /** Returns whether any edge may be out of line. */
  private prepare(reading: Reading): boolean {
    const { expected, measured } = reading;
    const { offsets } = this;
    const origin = expected[0];
    const bit = (expected[WORD_BITS] - origin) / WORD_BITS;
    offsets[1] = measured[1] - origin - bit;
    offsets[2] = measured[2] - origin - 2 * bit;
    let bends = 0;
    let sharpest = 0;
    for (let k = 3, before = offsets[1], middle = offsets[2]; k <= INNER_EDGES; k++) {
      const offset = measured[k] - origin - k * bit;
      const bend = (before - 2 * middle + offset) ** 2;
      offsets[k] = offset;
      bends += bend;
      if (bend > sharpest) sharpest = bend;
      before = middle;
      middle = offset;
    }
    const usualBend = bends / (INNER_EDGES - 2);
    this.noise = usualBend / 6;
    reading.isSmooth = sharpest < JUMP_BENDS * usualBend || sharpest < ONE_SAMPLE_BEND + (0.05 * bit) ** 2;
    return sharpest > (OUTLIER_VARIANCES / 2) * usualBend + 1e-3;
  }

  private weighEdges({ sizes, meanSize, leastSize }: Reading): void {
    const { weights } = this;
    const faint = FAINT_SHARE * meanSize;
    weights.fill(1);
    if (leastSize >= faint) return;
    // A dropout also spoils the edges at its rim.
    for (let k = 1; k <= INNER_EDGES; k++) {
      if (Math.abs(sizes[k]) < faint) weights[k - 1] = weights[k] = weights[k + 1] = FAINT_WEIGHT;
    }
  }

  private fit(first: number, count: number, stride = 1): void {
    const { offsets, weights } = this;
    let total = 0;
    let sumK = 0;
    let sumKK = 0;
    let sumY = 0;
    let sumKY = 0;
    let sumYY = 0;
    for (let k = first; k < first + count; k += stride) {
      const weight = weights[k];
      const offset = offsets[k];
      total += weight;
      sumK += weight * k;
      sumKK += weight * k * k;
      sumY += weight * offset;
      sumKY += weight * k * offset;
      sumYY += weight * offset * offset;
    }
    this.slope = (total * sumKY - sumK * sumY) / (total * sumKK - sumK * sumK);
    this.intercept = (sumY - this.slope * sumK) / total;
    this.scatter = (sumYY - this.intercept * sumY - this.slope * sumKY) / total;
  }

  private dropOutliers(): boolean {
    const { offsets, intercept, slope } = this;
    const limit = OUTLIER_VARIANCES * this.scatter + 1e-4;
    let dropped = false;
    for (let k = 1; k <= INNER_EDGES; k++) {
      const miss = offsets[k] - intercept - slope * k;
      if (miss * miss <= limit) continue;
      this.weights[k] = FAINT_WEIGHT;
      dropped = true;
    }
    return dropped;
  }
}
