// Finds edges with a filter of one width: steps in the level, or the spikes that a high-pass leaves of them.
import { type ClockGuess, RUN_EDGES } from './clock-guess.js';
import type { History } from './history.js';

const EDGES_BETWEEN_GUESSES = 4;
/** A narrow filter finds edges in noise without end, so it takes only this many in a turn, and then waits. */
const TURN_EDGES = 36;
const TURN_STEPS = 10;
/** A wide filter waits until it has this many places to look at. */
const FEWEST_LOOKS = 16;
/** An edge ends when the filter swings the other way by this share of a usual edge. */
const STEP_HYSTERESIS = 0.35;
const SPIKE_HYSTERESIS = 0.5;
/** With no edge for this many looks, the level has dropped and is learnt afresh. */
const PATIENCE_LOOKS = 64;

function stepAt(sums: Float64Array, mask: number, at: number, width: number): number {
  return sums[(at + width) & mask] + sums[(at - width) & mask] - 2 * sums[at & mask];
}

/** The area of one width, less the mean of the two widths on each side. */
function spikeAt(sums: Float64Array, mask: number, at: number, width: number): number {
  const around = sums[(at + 3 * width) & mask] - sums[(at - 2 * width) & mask];
  return 1.25 * (sums[(at + width) & mask] - sums[at & mask]) - 0.25 * around;
}

export class EdgeFinder {
  /** There is no use in calling `scan` before this time. */
  dueAt = -0;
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
    this.stride = Math.max(1, Math.round(width / (spikes ? 1.5 : 2.6))) | 0;
    this.reach = (spikes ? 3 : 1) * width + this.stride;
  }

  /** Looks through the new samples. Returns true, with `guess` filled in, if it stopped at a run that may be LTC. */
  scan(guess: ClockGuess): boolean {
    if (this.edgeCount === TURN_EDGES) this.startTurn();
    this.skipWhatIsStale();
    while (this.findEdges()) {
      const isTurnOver = this.edgeCount === TURN_EDGES;
      if (isTurnOver) this.dueAt = this.nextTurn;
      if (this.guessFromLatest(guess)) return true;
      if (isTurnOver) return false;
    }
    this.dueAt = this.next + this.reach + FEWEST_LOOKS * this.stride;
    return false;
  }

  guessFromLatest(guess: ClockGuess): boolean {
    if (this.edgeCount < RUN_EDGES || !guess.fit(this.edges, this.edgeCount - RUN_EDGES)) return false;
    guess.filterWidth = this.width;
    guess.spikes = this.spikes;
    return true;
  }

  private startTurn(): void {
    const { history, edges } = this;
    this.nextTurn = history.now + TURN_STEPS * history.stepSamples;
    this.edgeCount = RUN_EDGES - EDGES_BETWEEN_GUESSES;
    for (let i = 0; i < this.edgeCount; i++) edges[i] = edges[TURN_EDGES - this.edgeCount + i];
  }

  private skipWhatIsStale(): void {
    const { now, stepSamples } = this.history;
    if (now - this.reach - this.next <= 3 * stepSamples + FEWEST_LOOKS * this.stride) return;
    this.next = now - this.reach - stepSamples;
    this.best = this.looksSinceBest = this.edgeCount = 0;
  }

  /** Returns true when there are enough new edges for a guess, and false when the samples run out. */
  private findEdges(): boolean {
    const { sums, mask, now } = this.history;
    const { stride, width, spikes, next } = this;
    const hysteresis = spikes ? SPIKE_HYSTERESIS : STEP_HYSTERESIS;
    const wanted = Math.max(
      RUN_EDGES,
      this.edgeCount + EDGES_BETWEEN_GUESSES - (this.edgeCount % EDGES_BETWEEN_GUESSES),
    );
    const first = next & mask;
    const end = (first + (now - this.reach - next)) | 0;
    let { best, looksSinceBest, sign, usualEdge, edgeCount } = this;
    let at = first;
    for (; at < end && edgeCount < wanted; at += stride) {
      const value = sign * (spikes ? spikeAt(sums, mask, at, width) : stepAt(sums, mask, at, width));
      looksSinceBest++;
      if (value > best) {
        best = value;
        looksSinceBest = 0;
      } else if (value < -hysteresis * usualEdge) {
        this.edges[edgeCount] = next + (at - first - looksSinceBest * stride);
        this.refine(edgeCount++);
        usualEdge += ((usualEdge > 0 ? Math.min(best, 4 * usualEdge) : 4 * best) - usualEdge) / 4;
        sign = -sign;
        best = -value;
        looksSinceBest = 0;
      } else if (looksSinceBest > PATIENCE_LOOKS) usualEdge = best = looksSinceBest = 0;
    }
    this.next += at - first;
    this.best = best;
    this.looksSinceBest = looksSinceBest;
    this.sign = sign;
    this.usualEdge = usualEdge;
    this.edgeCount = edgeCount;
    return edgeCount === wanted;
  }

  /** Moves an edge to the top of the parabola through the filter's three values around it. */
  private refine(edge: number): void {
    const { sums, mask } = this.history;
    const { stride, width, spikes, edges } = this;
    const at = edges[edge] & mask;
    const before = spikes ? spikeAt(sums, mask, at - stride, width) : stepAt(sums, mask, at - stride, width);
    const top = spikes ? spikeAt(sums, mask, at, width) : stepAt(sums, mask, at, width);
    const after = spikes ? spikeAt(sums, mask, at + stride, width) : stepAt(sums, mask, at + stride, width);
    const between = (after - before) / (2 * (2 * top - before - after));
    edges[edge] += (Math.abs(between) <= 0.5 ? between * stride : 0) + (spikes ? width / 2 : 0);
  }
}
