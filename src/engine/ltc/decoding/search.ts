// Looks for LTC at every speed. A guessed clock is run back through the past, and is believed if it finds a sync word.
import { WORD_BITS } from '../word.js';
import { BitClock, EDGE_MASK, type EdgeShape, NARROW_STEP, SPIKE, WIDE_STEP } from './bit-clock.js';
import type { Breather } from './breather.js';
import { ClockGuess } from './clock-guess.js';
import { EdgeFinder } from './edge-finder.js';
import { isSync } from './framer.js';
import type { History } from './history.js';

/** Filters for half bits from about twenty times normal speed to a twentieth of it. */
const NARROWEST_SECONDS = 1 / 64_000;
const WIDEST_STEP_SECONDS = 1 / 240;
const WIDEST_SPIKE_SECONDS = 1 / 1200;
/** Below this (-110 dBFS) there is nothing to look for. */
const SILENCE = 3e-6;
const SILENT_STEPS = 16;
/** How far back a guess is followed: to see if it is noise, to find a sync word, and to recover missed frames. */
const GLANCE_EDGES = 16;
const SYNC_EDGES = 100;
const RECOVERED_EDGES = 300;
const COMPARED_EDGES = 32;
/** See `BitClock.evenness`. */
const LEAST_EVENNESS = 300;
const AMPLE_EVENNESS = 2000;
/** A run of ones in a square wave can pass for spikes, but not as evenly as this. */
const LEAST_SPIKE_EVENNESS = 800;
/** In fewer samples than this, a spike and a step look the same. */
const SHORTEST_SPIKE_HALF_BIT = 2.5;
/** How many times more even a new clock must be than the one that it replaces. */
const BETTER_CLOCK = 1.25;
const BETTER_SHAPE = 2;

function filterWidths(narrowest: number, widest: number, ratio: number): number[] {
  const widths = [Math.max(1, Math.round(narrowest))];
  for (let width = widths[0]; width * ratio <= widest; widths.push(width)) width = Math.round(width * ratio);
  return widths.reverse();
}

export class Search {
  /** The clock in use. It may have stopped. */
  clock: BitClock;
  /** When a clock has just been found: how many edges it holds already. */
  edgesHeld = 0;
  /** The end of what has been reported, before which there is nothing to recover. */
  readUntil = -Infinity;
  /** Set when the clock has given a frame that makes no sense. */
  isClockDoubted = false;
  private trial: BitClock;
  private trialEdges = 0;
  private readonly finders: EdgeFinder[];
  private readonly guess = new ClockGuess();
  private nextFinder = 0;
  private silentSteps = SILENT_STEPS;

  constructor(
    private readonly history: History,
    private readonly breather: Breather,
    sampleRateHz: number,
  ) {
    this.clock = new BitClock(history);
    this.trial = new BitClock(history);
    const narrowest = sampleRateHz * NARROWEST_SECONDS;
    const steps = filterWidths(narrowest, sampleRateHz * WIDEST_STEP_SECONDS, 1.62);
    const spikes = filterWidths(2 * narrowest, sampleRateHz * WIDEST_SPIKE_SECONDS, 2.5);
    this.finders = [
      ...steps.map((width) => new EdgeFinder(history, width, false)),
      ...spikes.map((width) => new EdgeFinder(history, width, true)),
    ];
  }

  /** Searches the new samples, and tries at most one guess. Returns true if `clock` has been replaced. */
  step(): boolean {
    this.silentSteps = this.history.peak > SILENCE ? 0 : Math.min(SILENT_STEPS, this.silentSteps + 1);
    if (this.silentSteps === SILENT_STEPS) return false;
    const { isOver: mayTry } = this.breather;
    if (this.isClockDoubted && mayTry) return this.tryOtherPhase();
    const { finders } = this;
    for (let i = 0; i < finders.length; i++) {
      const finder = finders[this.nextFinder];
      if (++this.nextFinder === finders.length) this.nextFinder = 0;
      if (this.history.now >= finder.dueAt && finder.scan(this.guess)) return mayTry && this.tryGuess();
    }
    return false;
  }

  /** At the end of the input no more edges will come, so every finder's last ones are tried at once. */
  finish(): boolean {
    for (let i = 0; i < this.finders.length; i++) {
      const finder = this.finders[i];
      while (finder.scan(this.guess)) if (this.tryGuess()) return true;
      if (finder.guessFromLatest(this.guess) && this.tryGuess()) return true;
    }
    return false;
  }

  /** A clock that is half a bit out still finds sync words, whose ones have an edge there too. */
  private tryOtherPhase(): boolean {
    const { clock, guess } = this;
    this.isClockDoubted = false;
    guess.halfBit = clock.halfBit;
    guess.time = clock.time - (GLANCE_EDGES + 1) * clock.halfBit;
    guess.spikes = clock.shape === SPIKE;
    guess.filterWidth = Math.ceil(clock.halfBit) | 0;
    return clock.running && this.tryGuess();
  }

  private tryGuess(): boolean {
    const { guess, history } = this;
    if (!(guess.time > history.unbrokenSince && history.now - guess.time < 200 * guess.halfBit)) return false;
    if (history.now - guess.time > history.mask / 2) return false;
    if (guess.spikes && guess.halfBit < SHORTEST_SPIKE_HALF_BIT) return false;
    if (!guess.spikes && this.isFollowed(WIDE_STEP) && this.clockEvenness() > AMPLE_EVENNESS) return false;
    const shape = this.shapeToTry();
    if (this.isFollowed(shape) || this.glance(shape) < LEAST_EVENNESS) return false;
    this.breather.take(2 * WORD_BITS * guess.halfBit);
    return this.lookBack(shape) && this.takeOver();
  }

  private clockEvenness(): number {
    return this.clock.evenness(this.clock.head - GLANCE_EDGES, GLANCE_EDGES);
  }

  private shapeToTry(): EdgeShape {
    const { guess } = this;
    if (guess.spikes) return SPIKE;
    if (guess.filterWidth > guess.halfBit / 2) return WIDE_STEP;
    const wide = this.glance(WIDE_STEP);
    return wide < AMPLE_EVENNESS && this.glance(NARROW_STEP) > 3 * wide ? NARROW_STEP : WIDE_STEP;
  }

  /** Whether the guess is the clock that is running already. */
  private isFollowed(shape: EdgeShape): boolean {
    const { clock, guess } = this;
    if (!clock.running || clock.shape !== shape || Math.abs(guess.halfBit / clock.halfBit - 1) > 0.1) return false;
    const bitsAgo = Math.round((clock.time - guess.time) / (2 * clock.halfBit));
    return Math.abs(clock.expected[(clock.head - bitsAgo) & EDGE_MASK] - guess.time) < guess.halfBit / 4;
  }

  /** Follows the guess over the edges that suggested it. Returns their evenness. */
  private glance(shape: EdgeShape): number {
    const { trial, guess, history } = this;
    const bit = 2 * guess.halfBit;
    const oldest = history.now - 0.9 * history.mask;
    trial.earliest = Math.max(oldest, history.unbrokenSince - bit / 2, this.readUntil - 20 * bit);
    trial.start(guess, shape, -1);
    const before = trial.follow(GLANCE_EDGES / 2);
    trial.start(guess, shape, 1);
    const after = trial.follow(GLANCE_EDGES / 2);
    return trial.running && before + after > GLANCE_EDGES / 2 ? trial.evenness(-before, before + after) : 0;
  }

  /** Fills the trial clock from the past up to now, if there is a sync word in that. */
  private lookBack(shape: EdgeShape): boolean {
    const { trial, guess } = this;
    trial.start(guess, shape, 1);
    const after = trial.follow(SYNC_EDGES);
    trial.start(guess, shape, -1);
    let before = trial.follow(SYNC_EDGES);
    if (!this.holdsSync(-before, after) || (shape === SPIKE && trial.isOnSteps(-before, before + after))) return false;
    if (trial.running) before += trial.follow(RECOVERED_EDGES - SYNC_EDGES);
    // A frame that starts with the signal is checked against what came before it, which is nothing.
    for (let i = 1; i <= COMPARED_EDGES; i++) trial.sizes[(-before - i) & EDGE_MASK] = 0;
    trial.start(guess, shape, 1);
    this.trialEdges = before + trial.follow(SYNC_EDGES);
    return trial.running;
  }

  private holdsSync(first: number, end: number): boolean {
    let bits = 0;
    for (let edge = first + 1; edge < end; edge++) {
      bits = ((bits << 1) | this.trial.bitBefore(edge)) & 0xffff;
      if (edge - first >= 15 && isSync(bits) && this.trial.evenness(edge - 15, 15) > LEAST_EVENNESS) return true;
    }
    return false;
  }

  private takeOver(): boolean {
    const { clock, trial } = this;
    const count = Math.min(COMPARED_EDGES, this.trialEdges);
    const rival = clock.running ? clock.evenness(clock.head - count, count) : 0;
    const evenness = trial.evenness(trial.head - count, count);
    if (evenness < rival * (trial.shape === clock.shape ? BETTER_CLOCK : BETTER_SHAPE)) return false;
    if (trial.shape === SPIKE && evenness < LEAST_SPIKE_EVENNESS) return false;
    clock.running = false;
    this.clock = trial;
    this.trial = clock;
    this.edgesHeld = this.trialEdges;
    return true;
  }
}
