// A clock settles where bits are best told apart, and on a filtered signal that is not where the edges are steepest.
// The distance is measured once for each clock, so that it adds no jitter.
import { WORD_BITS } from '../word.js';
import { type History, sumAt } from './history.js';
import type { Reading } from './reading.js';

const PLACES_PER_BIT = 16;
/** The average edge is drawn this many places to each side of the clock. */
const MIDDLE = 12;
const PLACES = 2 * MIDDLE + 1;
/** Steepness is the level over an eighth of a bit, less that over the eighth before. */
const REACH = PLACES_PER_BIT / 8;
/** An edge has decayed if the level over half a bit is under this share of the level next to the edge. */
const DECAYED = 0.8;
const CLEARLY_STEEPER = 1.4;
/** A bit of fewer samples than this shows too little of its shape. */
const FEWEST_SAMPLES = 7;
const LEAST_EVENNESS = 3;

export class LagMeter {
  private lagBits = Number.NaN;
  /** The running sum of the average edge, and its steepness. */
  private readonly profile = new Float64Array(PLACES);
  private readonly steepness = new Float64Array(PLACES);

  constructor(private readonly history: History) {}

  /** Another clock has taken over. */
  reset(): void {
    this.lagBits = Number.NaN;
  }

  /** Sets the reading's `lagSamples`. */
  measure(reading: Reading): void {
    const { bitSamples } = reading;
    if (
      Number.isNaN(this.lagBits) &&
      reading.isValid &&
      reading.evenness > LEAST_EVENNESS &&
      bitSamples >= FEWEST_SAMPLES
    ) {
      this.averageEdges(reading);
      this.findSteepest();
    }
    reading.lagSamples = (this.lagBits || 0) * bitSamples;
  }

  private averageEdges({ expected, sizes, start, end }: Reading): void {
    const { sums, mask } = this.history;
    const { profile } = this;
    const step = (end - start) / (WORD_BITS * PLACES_PER_BIT);
    profile.fill(0);
    for (let k = 1; k < WORD_BITS; k++) {
      const sign = sizes[k] > 0 ? 1 : -1;
      const centre = sumAt(sums, mask, expected[k]);
      for (let i = 0; i < PLACES; i++)
        profile[i] += sign * (sumAt(sums, mask, expected[k] + (i - MIDDLE) * step) - centre);
    }
  }

  private findSteepest(): void {
    const { profile, steepness } = this;
    let best = REACH;
    for (let i = REACH; i < PLACES - REACH; i++) {
      steepness[i] = profile[i + REACH] - 2 * profile[i] + profile[i - REACH];
      // A spike falls as steeply as it rises, and the earlier of the two is the edge.
      const isFall = steepness[i] * steepness[best] < 0 && i - best < 3 * REACH;
      if (Math.abs(steepness[i]) > Math.abs(steepness[best]) * (isFall ? CLEARLY_STEEPER : 1)) best = i;
    }
    const steepest = Math.abs(steepness[best]);
    const wideStep = Math.abs(profile[MIDDLE - 4 * REACH] + profile[MIDDLE + 4 * REACH]) / 4;
    const isSquare = wideStep > DECAYED * steepest && steepest < CLEARLY_STEEPER * Math.abs(steepness[MIDDLE]);
    const bend = 2 * steepness[best] - steepness[best - 1] - steepness[best + 1];
    const between = Math.max(-0.5, Math.min(0.5, (steepness[best + 1] - steepness[best - 1]) / (2 * bend) || 0));
    this.lagBits = isSquare ? 0 : (best + between - MIDDLE) / PLACES_PER_BIT;
  }
}
