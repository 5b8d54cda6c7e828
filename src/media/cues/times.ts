// Times as cue files write them. Where a shape means the same everywhere, Timecode reads it.
import { InputError, quote } from '../../engine/errors.js';
import { checkedFrame } from '../../engine/timecode/checked-label.js';
import { Fraction } from '../../engine/timecode/fraction.js';
import { RATES, type Rate } from '../../engine/timecode/rate.js';
import { Timecode } from '../../engine/timecode/timecode.js';
import type { TimeUnit } from './draft.js';

export interface TimeStyle {
  readonly rate: Rate;
  readonly unit: TimeUnit;
  readonly sampleRateHz: number;
  readonly decimalMark: '.' | ',';
  /** What `01:02:03` is: time on a clock, a label without its frames, or a label without its hours. */
  readonly threeFields: 'clock' | 'no frames' | 'no hours';
}

const FLOOR = { round: 'floor' } as const;
const LABELS_IN_TEXT = /(?<![\d:])\d\d?[:;]\d\d[:;]\d\d([:;])(\d\d)(?![\d:])/g;
const CLOCK = /^(?:(\d{1,3}):)?(\d{1,4}):(\d\d?)(?:[.,](\d{1,30}))?(?: ?([ap])\.?m\.?)?$/i;
const NUMBER = /^[-+]?(?=[.,]?\d)[\d.,' ]{1,40}(e[-+]?\d\d?)?$/i;

/** Full-width digits, no-break spaces, brackets, and the marks that keep a spreadsheet from changing a cell. */
export function plainTime(cell: string): string {
  return /^[\d:;.,]*$/.test(cell)
    ? cell
    : cell
        .normalize('NFKC')
        .replace('−', '-')
        .replace(/^(?:'|="|\[)|["\]]$/g, '')
        .trim();
}

export function isLabel(text: string): boolean {
  return /^\d{1,3}([:;]\d\d?){3}(\.\d\d)?$|^\d\d(\.\d\d){3}$/.test(text);
}

export function isClockTime(text: string): boolean {
  return CLOCK.test(text);
}

export function isNumber(text: string): boolean {
  return NUMBER.test(text);
}

export function defaultStyle(rate: Rate): TimeStyle {
  return { rate, unit: 'seconds', sampleRateHz: 48_000, decimalMark: '.', threeFields: 'clock' };
}

/** The rate that the labels in a text need, unless they fit `given` or it counts in another way altogether. */
export function rateOfLabels(text: string, given: Rate | undefined, dropFrame = false): Rate {
  let [highest, drop] = [0, dropFrame];
  for (const [, mark, frames] of text.matchAll(LABELS_IN_TEXT)) {
    highest = Math.max(highest, Number(frames));
    drop ||= mark === ';';
  }
  const base = given?.base ?? (highest >= 30 ? 60 : 30);
  if (drop && !given?.drop && (base === 30 || base === 60)) return RATES[base === 30 ? '29.97df' : '59.94df'];
  return given ?? RATES[highest < 25 ? 25 : highest < 30 ? 30 : highest < 50 ? 50 : 60];
}

/** Such as `1,234`, whose mark may be either. */
export function hasDoubtfulMark(text: string): boolean {
  return /^[1-9]\d{0,2}[.,]\d{3}$/.test(text);
}

/** One number that leaves no doubt decides for its column. Otherwise seconds have decimals, and counts have none. */
export function decimalMarkOf(cells: readonly string[], unit: TimeUnit): '.' | ',' {
  let commaVotes = 0;
  for (const cell of cells) {
    const mark = isNumber(cell) && /([.,])\d*$/.exec(cell)?.[1];
    if (!mark) continue;
    const doubtful = hasDoubtfulMark(cell);
    const isDecimal = doubtful ? unit === 'seconds' : cell.indexOf(mark) === cell.lastIndexOf(mark);
    commaVotes += (isDecimal === (mark === ',') ? 1 : -1) * (doubtful ? 1 : cells.length);
  }
  return commaVotes > 0 ? ',' : '.';
}

function exactNumber(text: string, decimalMark: string): Fraction {
  const grouped =
    decimalMark === '.' ? /^-?[1-9]\d{0,2}([,' ]\d{3})+(\.\d*)?$/ : /^-?[1-9]\d{0,2}([.' ]\d{3})+(,\d*)?$/;
  const digits = grouped.test(text) ? text.replace(decimalMark === '.' ? /[,' ]/g : /[.' ]/g, '') : text;
  if (/[.,].*[.,]|[' ]/.test(digits)) throw new InputError(`${quote(text)} is not a time`);
  return Fraction.from(digits.replace(',', '.').replace(/\.$/, ''));
}

function frameOfNumber(text: string, { rate, unit, sampleRateHz, decimalMark }: TimeStyle): number {
  const count = exactNumber(text, decimalMark);
  if (unit === 'frames') return Timecode.fromFrames(count, rate, FLOOR).frames;
  const seconds = unit === 'seconds' ? count : count.divide(unit === 'ms' ? 1000 : sampleRateHz);
  return Timecode.fromSeconds(seconds, rate, FLOOR).frames;
}

function frameOfClock([text, hours, minutes, seconds, decimals, half]: string[], style: TimeStyle): number {
  const { rate, threeFields } = style;
  if (half) {
    const [hour, ...rest] = hours === undefined ? [minutes, seconds, '0'] : [hours, minutes, seconds];
    return Timecode.parse([(Number(hour) % 12) + (/p/i.test(half) ? 12 : 0), ...rest, 0].join(':'), rate).frames;
  }
  if (hours !== undefined && decimals === undefined && threeFields !== 'clock') {
    return Timecode.parse(threeFields === 'no frames' ? `${text}:00` : text, rate).frames;
  }
  if (Number(seconds) > 59 || (hours !== undefined && Number(minutes) > 59)) {
    throw new InputError(`${quote(text)}: minutes and seconds end at 59`);
  }
  const whole = 3600 * Number(hours ?? 0) + 60 * Number(minutes) + Number(seconds);
  return Timecode.fromSeconds(`${whole}.${decimals ?? 0}`, rate, FLOOR).frames;
}

/** Subframes are dropped. */
function frameOfLabel(text: string, rate: Rate): number {
  if (text.includes(';') && !rate.drop) {
    throw new InputError(`${quote(text)} has the ";" of drop frame, but the rate is ${rate.name}`);
  }
  const [hours, minutes, seconds, frames] = text.split(/[:;.]/).map(Number);
  return checkedFrame({ hours, minutes, seconds, frames }, rate);
}

/** The frame that holds the time in a cell, after `plainTime`. */
export function frameOfCell(text: string, style: TimeStyle): number {
  if (isLabel(text)) return frameOfLabel(text, style.rate);
  const clock = CLOCK.exec(text);
  if (clock) return frameOfClock(clock, style);
  if (isNumber(text)) return frameOfNumber(text, style);
  if (/^\d+:\d+:\d+:\d{3}$/.test(text) && style.rate.base <= 100)
    return Timecode.parse(text, style.rate, { ...FLOOR, as: 'ms' }).frames;
  // Feet and frames may have subframes, and a number with a unit may have a decimal comma.
  const written = text
    .replace(/^(\d+\+\d+)\.\d+$/, '$1')
    .replace(/^(\d+),(\d+ ?[a-z])/i, '$1.$2')
    .replace(/ ?sec(ond)?s?$/i, 's');
  return Timecode.parse(written, style.rate, { ...FLOOR, sampleRate: style.sampleRateHz }).frames;
}
