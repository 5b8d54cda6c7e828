// Decides which frames are proven. LTC has no checksum, so every edge of a frame must be beyond doubt: by its own
// evidence, or with that of the same edge in the frames before and after. A doubtful frame waits for those.
import { WORD_BITS, WORD_BYTES } from '../word.js';
import { Habits } from './habits.js';
import { LoneFrames } from './lone-frames.js';
import { DATA_BITS, haveSameWord, LINK_NEEDED, MOST_DISSENTERS, NEIGHBOUR_EVIDENCE, Neighbours } from './neighbours.js';
import { FRAME_EDGES, LABEL_LINK, type Link, type Reading, UNLINKED, WHOLE_LINK } from './reading.js';
import { overlap, RecentFrames, touch } from './recent-frames.js';

/** The evidence that every edge needs: odds of three million to one. */
const PROOF = 15;
/** User bits that change with every frame get no help from the neighbours, and must make do with this. */
const BUSY_PROOF = 12;
/** Between two user bits lie at least four edges of the label, which could all be wrong together. */
const BUSY_LABEL_PROOF = BUSY_PROOF / 4;
const MOST_WAITING = 5;

export class Judge {
  /** How many frames have been dropped as strays; see `Reading.isStray`. */
  strays = 0;
  private readonly recent = new RecentFrames();
  private readonly habits = new Habits();
  private readonly neighbours = new Neighbours();
  private readonly loneFrames = new LoneFrames(this.recent, this.neighbours, this.habits);
  /** The evidence that later frames lend to the one being judged. */
  private readonly later = new Float64Array(FRAME_EDGES);
  private waiting = 0;
  private expectsMore = false;

  constructor(private readonly onProven: (reading: Reading) => void) {}

  /** The reading to fill in next. */
  get next(): Reading {
    return this.recent.at(0);
  }

  get latest(): Reading {
    return this.recent.at(1);
  }

  /** Nothing that comes later follows from what has been seen. */
  forget(): void {
    this.stopWaiting();
    this.waiting = 0;
    this.recent.forget();
  }

  /** Whether `next` is so clear, and so exactly what was expected, that its edges need not be weighed one by one. */
  isPlain(): boolean {
    const reading = this.next;
    const previous = this.latest;
    if (!(reading.leastEvidence >= PROOF) || this.waiting > 0 || this.habits.isBusy || !previous.isValid) return false;
    if (previous.isRepeat || reading.mayBeClicked || !touch(previous, reading)) return false;
    if (!this.neighbours.looksLikeNext(previous, reading)) return false;
    for (let i = 0; i < WORD_BYTES; i++) reading.word[i] = reading.seen[i];
    for (let k = 0; k < WORD_BITS; k++) reading.supportSoFar[k] = PROOF;
    reading.link = WHOLE_LINK;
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
    return isProven && reading.link === WHOLE_LINK && !reading.mayBeClicked;
  }

  /** Adds `next`, once considered, to the frames that wait. */
  admit(): void {
    const reading = this.next;
    for (; this.waiting > 0 && overlap(this.latest, reading); this.waiting--) this.recent.dropLatest();
    this.recent.advance();
    this.waiting = Math.min(MOST_WAITING, this.waiting + 1);
    this.expectsMore = true;
    this.habits.watch(reading, this.recent.at(2), this.recent.at(3));
    if (reading.link !== WHOLE_LINK && !this.habits.isBusy) this.reconsiderEarlier();
  }

  /** Hands over the frames that are now proven, oldest first. Doubtful ones before them are dropped. */
  release(): void {
    if (this.waiting > 1 || !this.latest.isProven) this.judgeWaiting();
    for (let age = this.waiting; age >= 1; age--) {
      const reading = this.recent.at(age);
      if (!reading.isProven) continue;
      for (let older = age + 1; older <= this.waiting; older++) if (this.recent.at(older).isStray) this.strays++;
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

  private judgeWaiting(): void {
    this.later.fill(0);
    for (let age = 1; age <= this.waiting; age++) {
      if (age > 1) this.addLaterEvidence(this.recent.at(age - 1));
      this.recent.at(age).isProven = this.isProven(age);
    }
  }

  private previousOf(reading: Reading): Reading | null {
    for (let age = 1; age <= this.waiting + 1; age++) {
      const earlier = this.recent.at(age);
      if (!overlap(earlier, reading)) return earlier.isValid && touch(earlier, reading) ? earlier : null;
    }
    return null;
  }

  private linkTo(previous: Reading, reading: Reading): Link {
    const { neighbours } = this;
    if (previous.isRepeat) return neighbours.takeAsRepeat(previous, reading) ? WHOLE_LINK : UNLINKED;
    if (!this.habits.isBusy && neighbours.takeFrom(previous, previous.supportSoFar, reading, WHOLE_LINK))
      return WHOLE_LINK;
    return neighbours.takeFrom(previous, previous.supportSoFar, reading, LABEL_LINK) ? LABEL_LINK : UNLINKED;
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
    for (; age < this.waiting && this.recent.at(age).isValid; age++) {
      const later = this.recent.at(age);
      const earlier = this.recent.at(age + 1);
      if (!touch(earlier, later)) break;
      if (!this.neighbours.takeFrom(later, later.support, earlier, WHOLE_LINK)) break;
      later.link = WHOLE_LINK;
      earlier.link = UNLINKED;
      earlier.isRepeat = false;
    }
    for (let redo = age; redo >= 1 && age > 1; redo--)
      this.addEarlierEvidence(this.recent.at(redo), this.recent.at(redo + 1));
  }

  private isProven(age: number): boolean {
    const reading = this.recent.at(age);
    const { link } = reading;
    if (!reading.isValid || reading.dissenters > MOST_DISSENTERS) return false;
    const laterLink = this.linkAfter(age);
    if (link === WHOLE_LINK || laterLink === WHOLE_LINK) return this.provesFrameInRun(age);
    if (reading.breaksParity) return false;
    if (this.habits.isBusy && (link === LABEL_LINK || laterLink === LABEL_LINK)) {
      const isOpened = reading.isFenced || (reading.reverse ? laterLink : link) === LABEL_LINK;
      const isUnedited = link === laterLink || (reading.isSmooth && isOpened);
      return isUnedited && this.provesBusyFrame(reading);
    }
    return this.loneFrames.isProven(age, this.expectsMore);
  }

  private linkAfter(age: number): Link {
    return age > 1 ? this.recent.at(age - 1).link : UNLINKED;
  }

  private provesFrameInRun(age: number): boolean {
    const { supportSoFar, link, reverse, dissent } = this.recent.at(age);
    // A misread frame may have bent the next one to agree with it. A third shows whether it has.
    if (link !== WHOLE_LINK && this.recent.at(age - 1).dissenters > 0 && this.linkAfter(age - 1) !== WHOLE_LINK)
      return false;
    // The sync word only shows that the frame is whole, and so does a neighbour that lies beyond it.
    const edges = (reverse ? link : this.linkAfter(age)) === WHOLE_LINK ? DATA_BITS + 1 : WORD_BITS;
    for (let k = 0; k < edges; k++) if (!(supportSoFar[k] + this.later[k] >= PROOF)) return false;
    return dissent <= 2 * NEIGHBOUR_EVIDENCE - PROOF;
  }

  private provesBusyFrame({ support, supportSoFar }: Reading): boolean {
    for (let k = 0; k < WORD_BITS; k++) {
      if (!(support[k] >= BUSY_LABEL_PROOF && supportSoFar[k] + this.later[k] >= BUSY_PROOF)) return false;
    }
    return true;
  }
}
