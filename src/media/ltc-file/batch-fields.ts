// The columns of a batch: what people call them, and how their values are typed.
import { InputError, quote } from '../../engine/errors.js';
import type { HighRateMode } from '../../engine/ltc/word-builder.js';
import { parseStart, rateForStart } from '../../engine/timecode/job-times.js';
import { type LtcFileOptions, parseBits } from './plan.js';

/** Headings in the form of `columnKey`. */
const HEADINGS = {
  name: /^((out(put)?|wav)?file(name)?|out(put)?(name)?|path)$/,
  title: /^(name|title|song|track|cue)(name|title)?$/,
  start: /^((start|from|in)(time|timecode|tc)?|(timecode|tc)(start|in)?)$/,
  end: /^((end|stop)(time|timecode|tc)?|(timecode|tc)(end|out))$/,
  duration: /^(duration|length)$/,
  seconds: /^(duration|length|(duration|length)?(in)?sec(ond)?)s$|^(duration|length)sec$/,
  minutes: /^(duration|length)?(in)?min(ute)?s?$/,
  rate: /^((frame|timecode|tc)?rate(fps)?|fps)$/,
  drop: /^(drop(frame)?|df)$/,
  sampleRate: /^(sampl(e|ing)rate(hz)?|sr)$/,
  bits: /^(bits|bitdepth|depth|(sample)?format)$/,
  level: /^(level|gain|volume)(db|dbfs)?$/,
  userBits: /^(u(ser)?bits|ub)(hex)?$/,
  text: /^(user)?text$/,
  date: /^date$/,
  zone: /^(time)?zone$/,
  preroll: /^preroll$/,
  prerollSeconds: /^preroll(in)?s(ec(ond)?s?)?$/,
  channels: /^channels$/,
  ltcChannel: /^(ltc)?channel$/,
  highRate: /^highrate$/,
  riseTimeUs: /^risetime(us|μs)?$/,
};

export type Field = keyof typeof HEADINGS;
type Row = ReadonlyMap<Field, string>;

const FIELDS = Object.keys(HEADINGS) as Field[];
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const CHANNEL_WORDS: Record<string, string> = { mono: '1', stereo: '2', left: '1', right: '2' };

export function fieldOf(key: string): Field | undefined {
  return FIELDS.find((field) => HEADINGS[field].test(key));
}

/** A decimal point or comma, a typographic minus, and the column's own unit are all allowed. */
function parseNumber(text: string, what: string, unit = /^$/): number {
  const plain = text
    .replace(unit, '')
    .trim()
    .replace(/^[−–]/, '-')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/^(.*)-$/, '-$1')
    .replace(',', '.');
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain)) return Number(plain);
  throw new InputError(`the ${what} ${quote(text)} is not a number`);
}

/** No sample rate is under 1000 Hz, so 48,000, 48.000, 48k and 44.1 are all clear. */
export function parseSampleRate(text: string): number {
  const ungrouped = text.replace(/^(\d{1,3})[,.'’\s](\d{3})(?!\d|\s*k)/i, '$1$2');
  const value = parseNumber(ungrouped, 'sample rate', /k?(hz)?$/i);
  return value < 1000 ? Math.round(value * 1000) : value;
}

export const parseLevel = (text: string): number => parseNumber(text, 'level', /db(fs)?$/i);
export const parseRiseTime = (text: string): number => parseNumber(text, 'rise time', /[uµμ]s$/i);

export function parseChannel(text: string): number {
  return parseNumber(
    Object.hasOwn(CHANNEL_WORDS, text.toLowerCase()) ? CHANNEL_WORDS[text.toLowerCase()] : text,
    'channel',
  );
}

/** A spreadsheet's date as YYYY-MM-DD. One whose day and month could change places is left to be refused. */
function plainDate(text: string): string {
  if (/^[3-7]\d{4}$/.test(text)) return new Date(Date.UTC(1899, 11, 30 + Number(text))).toISOString().slice(0, 10);
  const match = /^(\w{1,9})([-/. ])(\w{1,9}),?[-/. ](\d{4})$/.exec(text);
  if (!match) return text;
  const [, first, separator, second, year] = match;
  const named = [first, second].map((word) => MONTHS.indexOf(word.slice(0, 3).toLowerCase()) + 1);
  if (named[0] || named[1]) return `${year}-${named[0] || named[1]}-${named[0] ? second : first}`;
  if (separator === '.' || Number(first) > 12 || Number(first) === Number(second)) return `${year}-${second}-${first}`;
  return Number(second) > 12 ? `${year}-${first}-${second}` : text;
}

function withUnit(text: string | undefined, unit: string): string | undefined {
  if (text === undefined || /[a-z:]/i.test(text)) return text;
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text))
    throw new InputError(`${quote(text)} could be a decimal or thousands; add a unit, as in 1.5s or 1500s`);
  return `${parseNumber(text, 'length')}${unit}`;
}

function rateOfRow(row: Row, usual: LtcFileOptions['rate']): LtcFileOptions['rate'] {
  const [rate, drop] = [row.get('rate') ?? usual, row.get('drop')];
  if (drop === undefined || /^(no?|false|0|ndf?|off)$/i.test(drop)) return rate;
  if (!/^(y(es)?|true|1|df|x|on)$/i.test(drop)) throw new InputError(`drop frame is yes or no, not ${quote(drop)}`);
  return `${typeof rate === 'object' ? rate.name : (rate ?? '29.97')}`.replace(/ ?(df)?$/i, 'df');
}

function durationToEnd(end: string, { rate, start = '0f' }: Partial<LtcFileOptions>): LtcFileOptions['duration'] {
  const counted = rateForStart(rate, start);
  return parseStart(end, counted).subtract(parseStart(start, counted)).wrap();
}

export function optionsOfRow(row: Row, defaults: Partial<LtcFileOptions>): LtcFileOptions {
  const read = <T>(field: Field, parse: (text: string) => T): T | undefined => {
    const text = row.get(field);
    return text === undefined ? undefined : parse(text);
  };
  const time = (field: Field): string | undefined =>
    read(field, (text) => text.replace(/^(\d+),(\d{1,2} ?[a-z]+)$/i, '$1.$2'));
  const given: Partial<LtcFileOptions> = {
    start: row.get('start'),
    rate: rateOfRow(row, defaults.rate),
    duration: time('duration') ?? withUnit(time('seconds'), 's') ?? withUnit(time('minutes'), 'm'),
    preroll: time('preroll') ?? withUnit(time('prerollSeconds'), 's'),
    sampleRate: read('sampleRate', parseSampleRate),
    bits: read('bits', parseBits),
    level: read('level', parseLevel),
    userBits: row.get('userBits'),
    text: row.get('text'),
    date: read('date', (text) => `${plainDate(text)} ${row.get('zone') ?? ''}`.trim()),
    channels: read('channels', parseChannel),
    ltcChannel: read('ltcChannel', parseChannel),
    highRate: row.get('highRate')?.toLowerCase() as HighRateMode | undefined,
    riseTimeUs: read('riseTimeUs', parseRiseTime),
  };
  const ownUserBits =
    (given.userBits ?? given.text ?? given.date) ? { userBits: undefined, text: undefined, date: undefined } : {};
  const options: Partial<LtcFileOptions> = {
    ...defaults,
    ...ownUserBits,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
  if (options.start === undefined)
    throw new InputError('there is no start; fill in the column "start", or give --start');
  const duration = given.duration ?? read('end', (end) => durationToEnd(end, options)) ?? defaults.duration;
  if (duration === undefined)
    throw new InputError('there is no duration; fill in the column "duration" or "end", or give --duration');
  return { ...options, duration };
}
