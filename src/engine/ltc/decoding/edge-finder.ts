// Finds edges with a filter of one width: steps in the level, or the spikes that a high-pass leaves of them.
import { type ClockGuess, RUN_EDGES } from './clock-guess.js';
import type { History } from './history.js';

const EDGES_BETWEEN_GUESSES = 4;
/** A narrow filter finds edges in noise without end, so it takes only this many in a turn, and then waits. */
const TURN_EDGES = 36;
const TURN_STEPS = 10;
/** An edge ends when the filter swings the other way by this share of a usual edge. */
const STEP_HYSTERESIS = 0.35;
const SPIKE_HYSTERESIS = 0.5;
/** With no edge for this many looks, the level has dropped and is learnt afresh. */
const PATIENCE_LOOKS = 64;
/** A spike is compared with the signal this many widths to each side. */
const SURROUND_WIDTHS = 2;

export class EdgeFinder {
  private readonly stride: number;
  /** How far the filter sees ahead. */
  private readonly reach: number;
  private readonly edges = new Float64Array(TURN_EDGES);
  private edgeCount = 0;
  private nextTurn = -0;
  private next = -0;
  private sign = 1;
  private best = -0;
  private looksSinceBest = 0;
  private usualEdge = -0;

  constructor(
    private readonly history: History,
    private readonly width: number,
    private readonly spikes: boolean,
  ) {
    this.stride = Math.max(1, Math.round(width / (spikes ? 2 : 3)));
    this.reach = (spikes ? 1 + SURROUND_WIDTHS : 1) * width + this.stride;
  }

  /** Looks through the new samples. Returns true, with `guess` filled in, if it stopped at a run that may be LTC. */
  scan(guess: ClockGuess): boolean {
    if (this.edgeCount === TURN_EDGES && !this.startTurn()) return false;
    if (this.isBehind()) this.catchUp();
    while (this.edgeCount < TURN_EDGES && this.findEdge()) {
      if (this.edgeCount < RUN_EDGES || this.edgeCount % EDGES_BETWEEN_GUESSES !== 0) continue;
      if (!guess.fit(this.edges, this.edgeCount - RUN_EDGES)) continue;
      guess.filterWidth = this.width;
      guess.spikes = this.spikes;
      return true;
    }
    return false;
  }

  private startTurn(): boolean {
    const { history, edges } = this;
    if (history.now < this.nextTurn) return false;
    this.nextTurn = history.now + TURN_STEPS * history.stepSamples;
    this.edgeCount = RUN_EDGES - EDGES_BETWEEN_GUESSES;
    edges.copyWithin(0, TURN_EDGES - this.edgeCount);
    return true;
  }

  private isBehind(): boolean {
    return this.history.now - this.reach - this.next > 3 * this.history.stepSamples + this.stride;
  }

  private catchUp(): void {
    this.next = this.history.now - this.reach - this.history.stepSamples;
    this.best = this.looksSinceBest = this.edgeCount = 0;
  }

  private filter(at: number): number {
    const { sums, mask } = this.history;
    const { width } = this;
    const inner = sums[(at + width) & mask] - sums[at & mask];
    if (!this.spikes) return inner - (sums[at & mask] - sums[(at - width) & mask]);
    const side = SURROUND_WIDTHS * width;
    return inner - (sums[(at + width + side) & mask] - sums[(at - side) & mask] - inner) / (2 * SURROUND_WIDTHS);
  }

  private findEdge(): boolean {
    const { stride, sign } = this;
    const looks = Math.floor((this.history.now - this.reach - this.next) / stride) | 0;
    const first = this.next & this.history.mask;
    let threshold = -this.usualEdge * (this.spikes ? SPIKE_HYSTERESIS : STEP_HYSTERESIS);
    let { best, looksSinceBest } = this;
    let found = false;
    let look = 0;
    for (; look < looks; look++) {
      const value = sign * this.filter(first + look * stride);
      found = value < threshold;
      if (found) break;
      looksSinceBest++;
      if (value > best) {
        best = value;
        looksSinceBest = 0;
      } else if (looksSinceBest > PATIENCE_LOOKS) {
        this.usualEdge = threshold = best = 0;
        looksSinceBest = 0;
      }
    }
    this.next += look * stride;
    this.best = best;
    this.looksSinceBest = looksSinceBest;
    if (found) this.keepEdge();
    return found;
  }

  private keepEdge(): void {
    const { edges, stride, sign, best } = this;
    const time = this.next - (this.looksSinceBest + 1) * stride;
    const at = time & this.history.mask;
    const before = sign * this.filter(at - stride);
    const after = sign * this.filter(at + stride);
    const bend = 2 * best - before - after;
    const between = bend > Math.abs(after - before) ? (after - before) / (2 * bend) : 0;
    edges[this.edgeCount++] = time + between * stride + (this.spikes ? this.width / 2 : 0);
    this.usualEdge += (Math.min(best, 4 * this.usualEdge || best) - this.usualEdge) / 4;
    this.sign = -sign;
    this.best = 0;
    this.looksSinceBest = 0;
  }
}
