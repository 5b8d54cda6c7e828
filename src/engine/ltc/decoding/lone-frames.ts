// Judges a frame that no neighbour lends evidence to. An edit or a glitch can leave a flawless frame that was never
// sent, so such a frame must also fit in with those around it.
import { WORD_BITS } from '../word.js';
import type { Habits } from './habits.js';
import type { Neighbours } from './neighbours.js';
import { type Reading, UNLINKED } from './reading.js';
import { type RecentFrames, touch } from './recent-frames.js';

/** Real noise has longer tails than it is given credit for, so each edge needs far more evidence than in a run. */
const LONE_PROOF = 50;
/** Where a signal starts, its first edge has lost its first half. */
const OPENING_PROOF = 12;
/** A frame that is all that mars a run must be spotless (see `Reading.worstMiss`). */
const SPOTLESS = 0.15;
/** A sound card that replays an old buffer can spoil this long a stretch of a frame, and leave no other trace. */
const LONGEST_DAMAGE_BITS = 40;

function isFlawless({ support, isClean, isFenced, isSmooth }: Reading): boolean {
  for (let k = 1; k < WORD_BITS; k++) if (!(support[k] >= LONE_PROOF)) return false;
  return support[0] >= OPENING_PROOF && isClean && isFenced && isSmooth;
}

export class LoneFrames {
  constructor(
    private readonly recent: RecentFrames,
    private readonly neighbours: Neighbours,
    private readonly habits: Habits,
  ) {}

  /** `expectsMore` is false once it is too late for another frame to follow the latest. */
  isProven(age: number, expectsMore: boolean): boolean {
    const { neighbours, recent } = this;
    const reading = recent.at(age);
    const before = this.validIfTouching(recent.at(age + 1), reading);
    const after = age > 1 ? this.validIfTouching(recent.at(age - 1), reading) : null;
    if (!isFlawless(reading) || (before && reading.support[0] < LONE_PROOF)) return false;
    if (reading.isRepeat || (before && neighbours.follows(before, reading))) return true;
    if (after && (after.isRepeat || neighbours.follows(reading, after))) return true;
    const run = recent.runBefore(age);
    if (run) return this.fitsRun(run, reading, after);
    // Some sources never count by one. If a run starts next, though, this may be the join that led into it.
    return !before || (age > 2 ? recent.at(age - 2).link === UNLINKED : !expectsMore);
  }

  private validIfTouching(other: Reading, reading: Reading): Reading | null {
    const touches = other.start < reading.start ? touch(other, reading) : touch(reading, other);
    return other.isValid && touches ? other : null;
  }

  /** It fits if it is what the run had due, or if the run goes on after it and damage cannot have made it. */
  private fitsRun(run: Reading, reading: Reading, after: Reading | null): boolean {
    const { neighbours } = this;
    const { isBusy } = this.habits;
    const strayBits = neighbours.strayBits(run, reading, isBusy);
    if (strayBits === 0) return true;
    if (!after || reading.worstMiss > SPOTLESS || neighbours.strayBits(run, after, isBusy) > 0) return false;
    reading.isStray = neighbours.strayBits(run, reading, true) > 0 && strayBits <= LONGEST_DAMAGE_BITS;
    return !reading.isStray;
  }
}
