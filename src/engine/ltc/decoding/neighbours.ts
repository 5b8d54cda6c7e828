// What a frame would say if it carried on from its neighbour, and how well its edges bear that out.
import { type Counting, framesPerDay, frameToLabel, isValidLabel, labelToFrame } from '../../timecode/label.js';
import { emptyWord, POLARITY_BIT, packWord, SYNC_WORD, unpackWord, WORD_BITS, WORD_BYTES } from '../word.js';
import { FRAME_EDGES, LABEL_LINK, type Link, type Reading, WHOLE_LINK } from './reading.js';

/** The evidence against a change from one frame to the next, which is the most that a neighbour can lend. */
export const NEIGHBOUR_EVIDENCE = 10;
/** A frame with more edges than this against a word has not been read as that word. */
export const MOST_DISSENTERS = 4;

const DROP_FRAME: readonly Counting[] = [{ base: 30, drop: true }];
const NON_DROP: readonly Counting[] = [30, 25, 24].map((base) => ({ base, drop: false }));
const DROP_FLAG = 0x04;
const USER_BITS = 0xf0;
export const DATA_BITS = 64;

/** Either of bits 27 and 59 may be the polarity bit, which changes from frame to frame. */
const mayBePolarity = (bit: number): boolean => bit % 32 === 27;
const isPartOfLabel = (bit: number): boolean => bit < 0 || bit >= DATA_BITS || (bit % 8 < 4 && !mayBePolarity(bit));

/** The least link through which each edge can borrow evidence. A wrong edge turns over the bits on both its sides. */
export const LINK_NEEDED = Uint8Array.from({ length: FRAME_EDGES }, (_, k) =>
  isPartOfLabel(k - 1) || isPartOfLabel(k) ? LABEL_LINK : WHOLE_LINK,
);

export function haveSameUserBits(a: Reading, b: Reading): boolean {
  for (let i = 0; i < 8; i++) if ((a.word[i] ^ b.word[i]) & USER_BITS) return false;
  return true;
}

export function haveSameWord(a: Reading, b: Reading): boolean {
  return startAlike(a.word, b.word, DATA_BITS / 8);
}

function startAlike(a: Uint8Array, b: Uint8Array, bytes: number): boolean {
  for (let i = 0; i < bytes; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** The ways in which a frame's source may count. */
function countingsOf({ word }: Reading): readonly Counting[] {
  return word[1] & DROP_FLAG ? DROP_FRAME : NON_DROP;
}

export class Neighbours {
  private readonly fields = emptyWord();
  private readonly word = new Uint8Array(WORD_BYTES);
  private readonly support = new Float64Array(FRAME_EDGES);
  private dissenters = 0;
  private dissent = -0;

  /** Takes the frame as it looks. */
  takeAsSeen(reading: Reading): void {
    const { word, fields } = this;
    for (let i = 0; i < WORD_BYTES; i++) word[i] = reading.seen[i];
    word[8] = SYNC_WORD & 0xff;
    word[9] = SYNC_WORD >> 8;
    this.compare(reading);
    this.assign(reading);
    reading.isValid = unpackWord(word, fields) && isValidLabel(fields, fields.drop ? DROP_FRAME[0] : NON_DROP[0]);
  }

  /** Takes the frame to carry on from `neighbour`, unless its own edges outweigh the evidence that is `lent`. */
  takeFrom(neighbour: Reading, lent: Float64Array, reading: Reading, link: Link): boolean {
    const step = reading.start > neighbour.start === reading.reverse ? -1 : 1;
    const countings = countingsOf(neighbour);
    for (let i = 0; i < countings.length; i++) {
      if (!this.predict(neighbour, step, countings[i])) continue;
      this.keepWhatMayChange(reading, link);
      this.compare(reading);
      if (this.isBorneOut(lent)) {
        this.assign(reading);
        reading.isValid = true;
        return true;
      }
      // Away from the end of a second, all countings agree.
      if (this.fields.frames > 0 && this.fields.frames < 23) break;
    }
    return false;
  }

  /** Whether the frame looks exactly like the one that should come after `previous`. */
  looksLikeNext(previous: Reading, reading: Reading): boolean {
    const countings = countingsOf(previous);
    for (let i = 0; i < countings.length; i++) {
      if (!this.predict(previous, reading.reverse ? -1 : 1, countings[i])) continue;
      this.keepWhatMayChange(reading, WHOLE_LINK);
      if (startAlike(this.word, reading.seen, WORD_BYTES)) return true;
    }
    return false;
  }

  /** Takes the frame to be `neighbour` over again, unless its own edges say otherwise. */
  takeAsRepeat(neighbour: Reading, reading: Reading): boolean {
    for (let i = 0; i < WORD_BYTES; i++) this.word[i] = neighbour.word[i];
    this.compare(reading);
    if (!this.isBorneOut(neighbour.supportSoFar)) return false;
    this.assign(reading);
    reading.isValid = true;
    return true;
  }

  /** Whether one frame's word is just what should come after the other's. */
  follows(earlier: Reading, later: Reading): boolean {
    return this.spanOffPrediction(earlier, later.reverse ? -1 : 1, later, false) === 0;
  }

  /** The bits from the first to the last in which a frame is not what a run, of which `run` is one, had due. */
  strayBits(run: Reading, reading: Reading, labelOnly: boolean): number {
    const frames = run.isRepeat ? 0 : Math.round((reading.start - run.start) / (reading.end - reading.start));
    return this.spanOffPrediction(run, reading.reverse ? -frames : frames, reading, labelOnly);
  }

  private spanOffPrediction(from: Reading, step: number, { word }: Reading, labelOnly: boolean): number {
    const countings = countingsOf(from);
    let shortest = DATA_BITS;
    for (let i = 0; i < countings.length; i++) {
      if (!this.predict(from, step, countings[i])) continue;
      let first = -1;
      let span = 0;
      for (let bit = 0; bit < DATA_BITS; bit++) {
        const differs = ((word[bit >> 3] ^ this.word[bit >> 3]) >> (bit & 7)) & 1;
        if (!differs || (labelOnly ? !isPartOfLabel(bit) : mayBePolarity(bit))) continue;
        if (first < 0) first = bit;
        span = bit - first + 1;
      }
      shortest = Math.min(shortest, span);
    }
    return shortest;
  }

  private predict(neighbour: Reading, step: number, counting: Counting): boolean {
    const { fields } = this;
    unpackWord(neighbour.word, fields);
    if (fields.frames >= counting.base) return false;
    const day = framesPerDay(counting);
    frameToLabel((labelToFrame(fields, counting) + step + day) % day, counting, fields);
    packWord(fields, this.word);
    return true;
  }

  private keepWhatMayChange({ seen }: Reading, link: Link): void {
    const { word } = this;
    const userBits = link === WHOLE_LINK ? 0 : USER_BITS;
    for (let i = 0; i < 8; i++) word[i] ^= (word[i] ^ seen[i]) & ((i & 3) === 3 ? userBits | POLARITY_BIT : userBits);
  }

  private compare({ evidence }: Reading): void {
    const { word, support } = this;
    let sign = 1;
    let total = 0;
    for (let k = 0; k < WORD_BITS; k++) {
      support[k] = sign * evidence[k];
      total += support[k];
      sign *= 2 * ((word[k >> 3] >> (k & 7)) & 1) - 1;
    }
    const polarity = total < 0 ? -1 : 1;
    this.dissenters = 0;
    this.dissent = 0;
    // The last edge closes the sync word and says nothing new. Where the signal stops, it is not there.
    for (let k = 0; k < WORD_BITS; k++) {
      support[k] *= polarity;
      if (support[k] > 0) continue;
      this.dissenters++;
      this.dissent -= support[k];
    }
  }

  private isBorneOut(lent: Float64Array): boolean {
    if (this.dissenters === 0) return true;
    if (this.dissenters > MOST_DISSENTERS || this.dissent > 2 * NEIGHBOUR_EVIDENCE) return false;
    for (let k = 0; k < WORD_BITS; k++) {
      if (this.support[k] < 0 && this.support[k] + Math.min(lent[k], NEIGHBOUR_EVIDENCE) < 0) return false;
    }
    return true;
  }

  private assign(reading: Reading): void {
    reading.word.set(this.word);
    reading.support.set(this.support);
    reading.dissenters = this.dissenters;
    reading.dissent = this.dissent;
  }
}
