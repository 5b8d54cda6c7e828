// What the source has been doing lately, which tells a frame that is damaged from one that is only new.
import { hasOddParity } from '../word.js';
import { haveSameUserBits } from './neighbours.js';
import { type Reading, UNLINKED } from './reading.js';

/** Counts up with each frame that has fresh user bits, and down with each that has not. */
const BUSY_FROM = 3;
const MOST_BUSYNESS = 7;
/** Counts up by one with each frame of even parity, and down by more with each odd one. */
const PARITY_TRUSTED_FROM = 16;
const MOST_PARITY_TRUST = 64;
const ODD_PARITY_COST = 8;

export class Habits {
  private busyness = 0;
  private parityTrust = 0;

  /** Whether the user bits change with every frame. */
  get isBusy(): boolean {
    return this.busyness >= BUSY_FROM;
  }

  /** Takes note of a new frame, given the two before it, and sets its `breaksParity`. */
  watch(latest: Reading, previous: Reading, earlier: Reading): void {
    const isOdd = hasOddParity(latest.word);
    latest.breaksParity = isOdd && this.parityTrust >= PARITY_TRUSTED_FROM;
    if (latest.link === UNLINKED) return;
    // One misread frame makes two changes, so user bits that may be misread must differ from the last two.
    const mayBeMisread = !latest.isClean || previous.breaksParity;
    const isFresh = !haveSameUserBits(latest, previous) && !(mayBeMisread && haveSameUserBits(latest, earlier));
    this.busyness = Math.max(0, Math.min(MOST_BUSYNESS, this.busyness + (isFresh ? 1 : -1)));
    const trust = this.parityTrust + (isOdd ? -ODD_PARITY_COST : 1);
    this.parityTrust = Math.max(0, Math.min(MOST_PARITY_TRUST, trust));
  }
}
