import type { Spread } from './report.js';

/** The range and mean of a stream of numbers. */
export class Tally {
  count = 0;
  private sum = 0;
  private lowest = Infinity;
  private highest = -Infinity;

  add(value: number): void {
    this.count++;
    this.sum += value;
    this.lowest = Math.min(this.lowest, value);
    this.highest = Math.max(this.highest, value);
  }

  /** Moves all that `other` has counted into this one. */
  absorb(other: Tally): void {
    this.count += other.count;
    this.sum += other.sum;
    this.lowest = Math.min(this.lowest, other.lowest);
    this.highest = Math.max(this.highest, other.highest);
    other.count = other.sum = 0;
    other.lowest = Infinity;
    other.highest = -Infinity;
  }

  get spread(): Spread {
    return { lowest: this.lowest, mean: this.sum / this.count, highest: this.highest };
  }
}
