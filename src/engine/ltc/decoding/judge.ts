// Decides which frames are proven. LTC has no checksum, so every edge of a frame must be beyond doubt: by its own
// evidence, or with that of the same edge in the frames before and after. A doubtful frame waits for those.
import { WORD_BITS } from '../word.js';
import { LINK_NEEDED, MOST_DISSENTERS, NEIGHBOUR_EVIDENCE, Neighbours } from './neighbours.js';
import { FRAME_EDGES, NEXT_LABEL, NEXT_LABEL_AND_SAME_USER_BITS, Reading, UNLINKED } from './reading.js';

/** The evidence that every edge needs: odds of three million to one. */
const PROOF = 15;
const MOST_WAITING = 5;
const RING_MASK = 7;
/** After user bits have changed twice within this many frames, neighbours say nothing about them. */
const RESTLESS_FRAMES = 64;
/** In frames: how far apart two frames may lie and still be neighbours. */
const GAP_TOLERANCE = 1.5 / WORD_BITS;

export class Judge {
  private readonly ring = Array.from({ length: RING_MASK + 1 }, () => new Reading());
  private readonly neighbours = new Neighbours();
  /** The evidence that later frames lend to the one being judged. */
  private readonly later = new Float64Array(FRAME_EDGES);
  private head = 0;
  private waiting = 0;
  private restlessness = 0;

  constructor(private readonly onProven: (reading: Reading) => void) {}

  /** The reading to fill in next. */
  get next(): Reading {
    return this.back(0);
  }

  get latest(): Reading {
    return this.back(1);
  }

  /** Nothing that comes later follows from what has been seen. */
  forget(): void {
    this.waiting = 0;
    this.latest.isValid = false;
  }

  /** Works out what `next` says. Returns whether that is just what was expected, and needs no closer look. */
  consider(): boolean {
    const reading = this.next;
    const previous = this.previousOf(reading);
    const { neighbours } = this;
    reading.link = UNLINKED;
    if (previous) {
      const most = this.isRestless ? NEXT_LABEL : NEXT_LABEL_AND_SAME_USER_BITS;
      if (neighbours.takeFrom(previous, previous.supportSoFar, reading, most)) reading.link = most;
      else if (!this.isRestless && neighbours.takeFrom(previous, previous.supportSoFar, reading, NEXT_LABEL)) {
        reading.link = NEXT_LABEL;
      }
    }
    if (reading.link === UNLINKED) neighbours.takeAsSeen(reading);
    const isProven = this.addEarlierEvidence(reading, previous ?? reading);
    return isProven && reading.link === NEXT_LABEL_AND_SAME_USER_BITS;
  }

  /** Adds `next`, once considered, to the frames that wait. */
  admit(): void {
    const reading = this.next;
    // Another clock has read the same stretch again.
    while (this.waiting > 0 && this.latest.end - reading.start > GAP_TOLERANCE * (reading.end - reading.start)) {
      this.ring[this.head] = this.latest;
      this.head = (this.head - 1) & RING_MASK;
      this.ring[this.head] = reading;
      this.waiting--;
    }
    this.head = (this.head + 1) & RING_MASK;
    this.waiting = Math.min(MOST_WAITING, this.waiting + 1);
    if (reading.link !== NEXT_LABEL_AND_SAME_USER_BITS && !this.isRestless) this.reconsiderEarlier();
  }

  /** Hands over the frames that are now proven, oldest first. Doubtful ones before them are dropped. */
  release(): void {
    this.later.fill(0);
    for (let age = 1; age <= this.waiting; age++) {
      if (age > 1) this.addLaterEvidence(this.back(age - 1));
      this.back(age).isProven = this.isProven(age);
    }
    for (let age = this.waiting; age >= 1; age--) {
      const reading = this.back(age);
      if (!reading.isProven) continue;
      this.waiting = age - 1;
      this.watchUserBits(reading, this.back(age + 1));
      this.onProven(reading);
    }
  }

  private get isRestless(): boolean {
    return this.restlessness > RESTLESS_FRAMES;
  }

  private back(age: number): Reading {
    return this.ring[(this.head - age) & RING_MASK];
  }

  private previousOf(reading: Reading): Reading | null {
    for (let age = 1; age <= this.waiting + 1; age++) {
      const earlier = this.back(age);
      const gap = (reading.start - earlier.end) / (reading.end - reading.start);
      if (gap >= -GAP_TOLERANCE) return earlier.isValid && this.touch(earlier, reading) ? earlier : null;
    }
    return null;
  }

  private touch(earlier: Reading, later: Reading): boolean {
    const gap = (later.start - earlier.end) / (later.end - later.start);
    return earlier.reverse === later.reverse && Math.abs(gap) <= GAP_TOLERANCE;
  }

  /** Returns whether that is proof enough. */
  private addEarlierEvidence({ link, support, supportSoFar }: Reading, previous: Reading): boolean {
    let isProven = true;
    for (let k = 0; k < WORD_BITS; k++) {
      const earlier = link >= LINK_NEEDED[k] ? previous.supportSoFar[k] : 0;
      supportSoFar[k] = support[k] + Math.min(earlier, NEIGHBOUR_EVIDENCE);
      if (!(supportSoFar[k] >= PROOF)) isProven = false;
    }
    return isProven;
  }

  private addLaterEvidence({ link, support }: Reading): void {
    const { later } = this;
    for (let k = 0; k < WORD_BITS; k++) {
      later[k] = link >= LINK_NEEDED[k] ? Math.min(NEIGHBOUR_EVIDENCE, later[k] + support[k]) : 0;
    }
  }

  /** The latest frame does not follow from those that wait, so they may have been misread. */
  private reconsiderEarlier(): void {
    let age = 1;
    for (; age < this.waiting && this.back(age).isValid; age++) {
      const later = this.back(age);
      const earlier = this.back(age + 1);
      if (!this.touch(earlier, later)) break;
      if (!this.neighbours.takeFrom(later, later.support, earlier, NEXT_LABEL_AND_SAME_USER_BITS)) break;
      later.link = NEXT_LABEL_AND_SAME_USER_BITS;
      earlier.link = UNLINKED;
    }
    for (let redo = age; redo >= 1 && age > 1; redo--) this.addEarlierEvidence(this.back(redo), this.back(redo + 1));
  }

  private isProven(age: number): boolean {
    const reading = this.back(age);
    const { supportSoFar, link } = reading;
    if (!reading.isValid || reading.dissenters > MOST_DISSENTERS) return false;
    if (reading.dissent > 2 * NEIGHBOUR_EVIDENCE - PROOF) return false;
    for (let k = 0; k < WORD_BITS; k++) if (!(supportSoFar[k] + this.later[k] >= PROOF)) return false;
    const laterLink = age > 1 ? this.back(age - 1).link : UNLINKED;
    if (link === NEXT_LABEL_AND_SAME_USER_BITS || laterLink === NEXT_LABEL_AND_SAME_USER_BITS) return true;
    if (link === NEXT_LABEL && (laterLink === NEXT_LABEL || (this.isRestless && reading.isSmooth))) return true;
    return reading.isFenced && reading.isSmooth;
  }

  private watchUserBits({ link, word }: Reading, previous: Reading): void {
    let changes = 0;
    if (link === NEXT_LABEL) for (let i = 0; i < 8; i++) changes |= (word[i] ^ previous.word[i]) >> 4;
    const restlessness = this.restlessness + (changes ? RESTLESS_FRAMES : -1);
    this.restlessness = Math.max(0, Math.min(2 * RESTLESS_FRAMES, restlessness));
  }
}
