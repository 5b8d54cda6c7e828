// Decides which frames are proven. LTC has no checksum, so every edge of a frame must be beyond doubt: by its own
// evidence, or with that of the same edge in the frames before and after. A doubtful frame waits for those.
import { WORD_BITS, WORD_BYTES } from '../word.js';
import {
  DATA_BITS,
  haveSameUserBits,
  haveSameWord,
  LINK_NEEDED,
  MOST_DISSENTERS,
  NEIGHBOUR_EVIDENCE,
  Neighbours,
} from './neighbours.js';
import { FRAME_EDGES, type Link, NEXT_LABEL, NEXT_LABEL_AND_SAME_USER_BITS, Reading, UNLINKED } from './reading.js';

/** The evidence that every edge needs: odds of three million to one. */
const PROOF = 15;
/** Real noise has longer tails than it is given credit for, so a frame that no neighbour repeats needs far more. */
const LONE_PROOF = 50;
/** It must also be clean (see `Reading.worstMiss`), and spotless if it is all that mars a run. */
const CLEAN = 0.4;
const SPOTLESS = 0.15;
/** User bits that change with every frame have no such help, and must make do with this. */
const BUSY_PROOF = 12;
/** Between two user bits lie at least four edges of the label, which could all be wrong together. */
const BUSY_LABEL_PROOF = BUSY_PROOF / 4;
const MOST_WAITING = 5;
const RING_MASK = 7;
/** Counts up with each frame that has fresh user bits, and down with each that has not. */
const BUSY_FROM = 3;
const MOST_BUSYNESS = 7;
/** In frames: how far apart two frames may lie and still be neighbours. */
const GAP_TOLERANCE = 1.5 / WORD_BITS;

export class Judge {
  private readonly ring = Array.from({ length: RING_MASK + 1 }, () => new Reading());
  private readonly neighbours = new Neighbours();
  /** The evidence that later frames lend to the one being judged. */
  private readonly later = new Float64Array(FRAME_EDGES);
  private head = 0;
  private waiting = 0;
  private busyness = 0;
  private expectsMore = false;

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
    this.stopWaiting();
    this.waiting = 0;
    this.latest.isValid = false;
  }

  /** Whether `next` is so clear, and so exactly what was expected, that its edges need not be weighed one by one. */
  isPlain(): boolean {
    const reading = this.next;
    const previous = this.latest;
    if (!(reading.leastEvidence >= PROOF) || this.waiting > 0 || this.isBusy || !previous.isValid) return false;
    if (previous.isRepeat || reading.mayBeClicked || !this.touch(previous, reading)) return false;
    if (!this.neighbours.looksLikeNext(previous, reading)) return false;
    for (let i = 0; i < WORD_BYTES; i++) reading.word[i] = reading.seen[i];
    for (let k = 0; k < WORD_BITS; k++) reading.supportSoFar[k] = PROOF;
    reading.link = NEXT_LABEL_AND_SAME_USER_BITS;
    reading.isValid = reading.isProven = true;
    reading.isRepeat = false;
    return true;
  }

  /** Works out what `next` says. Returns whether that is just what was expected, and needs no closer look. */
  consider(): boolean {
    const reading = this.next;
    const previous = this.previousOf(reading);
    reading.link = previous ? this.linkTo(previous, reading) : UNLINKED;
    if (reading.link === UNLINKED) this.neighbours.takeAsSeen(reading);
    reading.isRepeat = previous !== null && haveSameWord(previous, reading);
    const isProven = this.addEarlierEvidence(reading, previous ?? reading);
    return isProven && reading.link === NEXT_LABEL_AND_SAME_USER_BITS && !reading.mayBeClicked;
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
    this.expectsMore = true;
    this.watchUserBits();
    if (reading.link !== NEXT_LABEL_AND_SAME_USER_BITS && !this.isBusy) this.reconsiderEarlier();
  }

  /** Hands over the frames that are now proven, oldest first. Doubtful ones before them are dropped. */
  release(): void {
    if (this.waiting > 1 || !this.latest.isProven) this.judgeWaiting();
    for (let age = this.waiting; age >= 1; age--) {
      const reading = this.back(age);
      if (!reading.isProven) continue;
      this.waiting = age - 1;
      this.onProven(reading);
    }
  }

  /** The frame after the latest is overdue, so those that wait for it are judged without it. */
  stopWaiting(): void {
    if (!this.expectsMore) return;
    this.expectsMore = false;
    if (this.waiting > 0) this.release();
  }

  private get isBusy(): boolean {
    return this.busyness >= BUSY_FROM;
  }

  private back(age: number): Reading {
    return this.ring[(this.head - age) & RING_MASK];
  }

  private judgeWaiting(): void {
    this.later.fill(0);
    for (let age = 1; age <= this.waiting; age++) {
      if (age > 1) this.addLaterEvidence(this.back(age - 1));
      this.back(age).isProven = this.isProven(age);
    }
  }

  private previousOf(reading: Reading): Reading | null {
    for (let age = 1; age <= this.waiting + 1; age++) {
      const earlier = this.back(age);
      const gap = (reading.start - earlier.end) / (reading.end - reading.start);
      if (gap >= -GAP_TOLERANCE) return earlier.isValid && this.touch(earlier, reading) ? earlier : null;
    }
    return null;
  }

  private linkTo(previous: Reading, reading: Reading): Link {
    const { neighbours } = this;
    const whole = NEXT_LABEL_AND_SAME_USER_BITS;
    if (previous.isRepeat) return neighbours.takeAsRepeat(previous, reading) ? whole : UNLINKED;
    if (!this.isBusy && neighbours.takeFrom(previous, previous.supportSoFar, reading, whole)) return whole;
    return neighbours.takeFrom(previous, previous.supportSoFar, reading, NEXT_LABEL) ? NEXT_LABEL : UNLINKED;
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
      earlier.isRepeat = false;
    }
    for (let redo = age; redo >= 1 && age > 1; redo--) this.addEarlierEvidence(this.back(redo), this.back(redo + 1));
  }

  private isProven(age: number): boolean {
    const reading = this.back(age);
    const { supportSoFar, link } = reading;
    if (!reading.isValid || reading.dissenters > MOST_DISSENTERS) return false;
    const laterLink = age > 1 ? this.back(age - 1).link : UNLINKED;
    if (link === NEXT_LABEL_AND_SAME_USER_BITS || laterLink === NEXT_LABEL_AND_SAME_USER_BITS) {
      // The sync word only shows that the frame is whole, and so does a neighbour that lies beyond it.
      const isClosed = (reading.reverse ? link : laterLink) === NEXT_LABEL_AND_SAME_USER_BITS;
      const edges = isClosed ? DATA_BITS + 1 : WORD_BITS;
      for (let k = 0; k < edges; k++) if (!(supportSoFar[k] + this.later[k] >= PROOF)) return false;
      return reading.dissent <= 2 * NEIGHBOUR_EVIDENCE - PROOF;
    }
    const isBetweenNeighbours = link === NEXT_LABEL && laterLink === NEXT_LABEL;
    if (this.isBusy && (link === NEXT_LABEL || laterLink === NEXT_LABEL)) {
      const isUnedited = isBetweenNeighbours || (reading.isSmooth && (reading.isFenced || link === NEXT_LABEL));
      return isUnedited && this.provesBusyFrame(reading);
    }
    return reading.isFenced && reading.isSmooth && this.provesLoneFrame(reading) && this.isPlausible(age);
  }

  private provesBusyFrame({ support, supportSoFar }: Reading): boolean {
    for (let k = 0; k < WORD_BITS; k++) {
      if (!(support[k] >= BUSY_LABEL_PROOF && supportSoFar[k] + this.later[k] >= BUSY_PROOF)) return false;
    }
    return true;
  }

  private provesLoneFrame({ support, worstMiss }: Reading): boolean {
    // Where a signal starts, its first edge has lost its first half.
    for (let k = 1; k < WORD_BITS; k++) if (!(support[k] >= LONE_PROOF)) return false;
    return support[0] >= BUSY_PROOF && worstMiss <= CLEAN;
  }

  /** A frame that breaks a run waits for the next, which shows whether it is only the join of an edit. */
  private isPlausible(age: number): boolean {
    const before = this.back(age + 1);
    const reading = this.back(age);
    const after = this.back(age - 1);
    if (!before.isValid || !this.touch(before, reading)) return true;
    if (reading.support[0] < LONE_PROOF) return false;
    if (reading.isRepeat || this.neighbours.follows(before, reading)) return true;
    if (age === 1) return !this.expectsMore;
    if (!after.isValid || !this.touch(reading, after) || this.neighbours.follows(reading, after)) return true;
    if (haveSameUserBits(before, after)) {
      if (reading.worstMiss > SPOTLESS) return false;
      if (reading.link === NEXT_LABEL && after.link === NEXT_LABEL) return true;
    }
    return !this.neighbours.isHybrid(before, reading, after);
  }

  /** One misread frame makes two changes, so user bits that may be misread must differ from the last two. */
  private watchUserBits(): void {
    const { latest } = this;
    if (latest.link === UNLINKED) return;
    const isFresh =
      !haveSameUserBits(latest, this.back(2)) && (latest.worstMiss <= CLEAN || !haveSameUserBits(latest, this.back(3)));
    this.busyness = Math.max(0, Math.min(MOST_BUSYNESS, this.busyness + (isFresh ? 1 : -1)));
  }
}
