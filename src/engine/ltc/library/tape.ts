// Endless LTC: the word at any position, with its user bits, flags and rolling date.
import { InputError, quote } from '../../errors.js';
import { COLOUR_FRAME_FLAG } from '../../sync/timeline.js';
import { type Carrier, carrierOf } from '../../timecode/carrier.js';
import { framesPerDay } from '../../timecode/label.js';
import { framesPerSecond, type Rate } from '../../timecode/rate.js';
import {
  addDays,
  dateUserBits,
  GROUP_FLAGS,
  groupUserBits,
  isRealDate,
  type LtcDate,
  parseDate,
  parseUserBits,
  textUserBits,
} from '../user-bits.js';
import { WORD_BITS } from '../word.js';
import { type HighRateMode, WordBuilder } from '../word-builder.js';

export const HIGH_RATE_MODES: readonly HighRateMode[] = ['pairs', 'duplicated', 'cycled'];

/** What a word carries beside its label. Give at most one of `userBits`, `text` and `date`. */
export interface LtcContent {
  /** A 32-bit number, its hex digits, or eight groups with group 1 first. */
  userBits?: number | string | readonly number[];
  /** Up to four characters. */
  text?: string;
  /** Such as `2026-12-24 +01:00`. It rolls at midnight, both ways. */
  date?: LtcDate | string;
  /** Says that the labels are the time of day. */
  clock?: boolean;
  colourFrame?: boolean;
  /** BGF0 to BGF2 as bits 0 to 2, in place of those that `text`, `date` and `clock` set. */
  groupFlags?: number;
}

export interface LtcSignal {
  /** The peak in dBFS, at most 0; −3 by default. */
  level?: number;
  /** From 10 % to 90 %; 40 by default, and 0 for square edges. */
  riseTimeUs?: number;
}

const MIN_LEVEL_DBFS = -80;
const MAX_RISE_TIME_US = 200;
const MAX_SAMPLE_RATE_HZ = 768_000;
const MIN_SAMPLES_PER_BIT = 3;

export function checkSignal({ level = -3, riseTimeUs = 40 }: LtcSignal): Required<LtcSignal> {
  if (!(level <= 0 && level >= MIN_LEVEL_DBFS))
    throw new InputError(`the level must be from ${MIN_LEVEL_DBFS} to 0 dBFS, not ${level}`);
  if (!(riseTimeUs >= 0 && riseTimeUs <= MAX_RISE_TIME_US)) {
    throw new InputError(`the rise time must be from 0 to ${MAX_RISE_TIME_US} µs, not ${riseTimeUs}`);
  }
  return { level, riseTimeUs };
}

function fixedUserBits({ userBits = 0, text }: LtcContent): number {
  if (text !== undefined) return textUserBits(text);
  if (typeof userBits !== 'number')
    return typeof userBits === 'string' ? parseUserBits(userBits) : groupUserBits(userBits);
  if (userBits === userBits >>> 0) return userBits;
  throw new InputError(`user bits run from 0 to 0xffffffff, not ${userBits}`);
}

export class LtcTape {
  readonly carrier: Carrier;
  readonly framesPerWord: number;
  readonly wordsPerDay: number;
  private readonly builder = new WordBuilder();
  private readonly date: LtcDate | undefined;
  private builtDay = Number.NaN;

  /** The date is that of words 0 to `wordsPerDay`. */
  constructor(
    readonly rate: Rate,
    content: LtcContent = {},
    readonly highRate: HighRateMode = 'pairs',
  ) {
    const { userBits, text, date, clock, colourFrame, groupFlags } = content;
    if ([userBits, text, date].filter((given) => given !== undefined).length > 1) {
      throw new InputError('user bits hold one thing: give hex digits, text or a date');
    }
    if (!HIGH_RATE_MODES.includes(highRate))
      throw new InputError(`${quote(highRate)} is not one of ${HIGH_RATE_MODES.join(', ')}`);
    this.date = typeof date === 'string' ? parseDate(date) : date;
    if (this.date && !isRealDate(this.date)) throw new InputError('the date is not a day of the calendar');
    this.carrier = carrierOf(rate);
    this.framesPerWord = highRate === 'pairs' ? this.carrier.framesPerLabel : 1;
    this.wordsPerDay = framesPerDay(rate) / this.framesPerWord;
    const meaning =
      (date ? GROUP_FLAGS.date : 0) | (text === undefined ? 0 : GROUP_FLAGS.text) | (clock ? GROUP_FLAGS.clock : 0);
    this.builder.flags = ((groupFlags ?? meaning) & 7) | (colourFrame ? COLOUR_FRAME_FLAG : 0);
    this.builder.userBits = fixedUserBits(content);
    this.builder.highRate = highRate;
    this.builder.rate = this.carrier.framesPerLabel > 2 ? { ...rate, base: this.carrier.base } : rate;
  }

  get wordsPerSecond(): number {
    return framesPerSecond(this.rate) / this.framesPerWord;
  }

  checkSampleRate(sampleRate: number): number {
    const least = Math.ceil(MIN_SAMPLES_PER_BIT * WORD_BITS * this.wordsPerSecond);
    if (Number.isInteger(sampleRate) && sampleRate >= least && sampleRate <= MAX_SAMPLE_RATE_HZ) return sampleRate;
    throw new InputError(
      `the sample rate for this LTC must be a whole number from ${least} to ${MAX_SAMPLE_RATE_HZ} Hz, not ${sampleRate}`,
    );
  }

  dateAt(index: number): LtcDate | undefined {
    return this.date && addDays(this.date, Math.floor(index / this.wordsPerDay));
  }

  /** `index` counts words from 00:00:00:00, and may lie in another day. */
  build(index: number, bytes: Uint8Array): void {
    const day = Math.floor(index / this.wordsPerDay);
    const date = day === this.builtDay ? undefined : this.dateAt(index);
    if (date) this.builder.userBits = dateUserBits(date.year, date.month, date.day, date.zoneMinutes);
    this.builtDay = day;
    this.builder.build(this.builderIndex(index), bytes);
  }

  /** The builder goes to 60 fps. Above that it is asked for the carrier's own words. */
  private builderIndex(index: number): number {
    const { base, framesPerLabel } = this.carrier;
    if (framesPerLabel <= 2 || this.highRate === 'pairs') return index;
    if (this.highRate === 'duplicated') return Math.floor(index / framesPerLabel);
    return base * Math.floor(index / this.rate.base) + index - base * Math.floor(index / base);
  }
}
