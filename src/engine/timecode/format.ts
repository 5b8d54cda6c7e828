// Every text form of a time, printed.
import { InputError, quote } from '../errors.js';
import type { Fraction } from './fraction.js';
import { formatLabel, frameToLabel } from './label.js';
import { partsOfFrames } from './parts.js';
import { type Rate, speedOf } from './rate.js';
import {
  CINECANVAS_TICKS_PER_SECOND,
  framesPerFoot,
  PREMIERE_TICKS_PER_SECOND,
  sampleRateOf,
  type UnitOptions,
} from './units.js';

const PART_NAMES = ['hours', 'minutes', 'seconds', 'frames', 'field', 'residual'] as const;
type PartName = (typeof PART_NAMES)[number];

export interface FormatOptions extends UnitOptions {
  /** For `file`: a name whose last run of `#` takes the count. `#######` by default. */
  pattern?: string;
  /** For `fbx`: the first part to print, which takes up the larger ones, and the last. Hours and field by default. */
  from?: PartName;
  to?: PartName;
}

/** A time without its sign. */
interface Magnitude {
  seconds: Fraction;
  frame: number;
  rate: Rate;
}

const pad = (value: bigint | number, width = 2): string => `${value}`.padStart(width, '0');
const label = ({ frame, rate }: Magnitude): string => formatLabel(frameToLabel(frame, rate), rate.drop);
const clock = (seconds: bigint): string =>
  `${pad(seconds / 3600n)}:${pad((seconds / 60n) % 60n)}:${pad(seconds % 60n)}`;

function clockWithUnits(seconds: Fraction, unitsPerSecond: number, separator: string): string {
  const [units, scale] = [seconds.multiply(unitsPerSecond).round(), BigInt(unitsPerSecond)];
  return `${clock(units / scale)}${separator}${pad(units % scale, `${scale - 1n}`.length)}`;
}

function eightDigits(time: Magnitude): string {
  const digits = label(time).replace(/\D/g, '');
  if (digits.length > 8) throw new InputError(`${label(time)} does not fit in eight digits`);
  return digits;
}

function units({ seconds, frame, rate }: Magnitude): string {
  const whole = seconds.round('floor');
  const frames = BigInt(frame) - speedOf(rate).multiply(whole).round();
  const terms = [`${whole / 3600n}h`, `${(whole / 60n) % 60n}m`, `${whole % 60n}s`, `${frames}f`];
  return terms.filter((term) => /^[1-9]/.test(term)).join(' ') || '0s';
}

function fbx({ seconds, rate }: Magnitude, { from = 'hours', to = 'field' }: FormatOptions): string {
  const [first, last] = [PART_NAMES.indexOf(from), PART_NAMES.indexOf(to)];
  if (first < 0 || last < first) throw new InputError(`the parts run in the order ${PART_NAMES.join(', ')}`);
  const frames = seconds.multiply(speedOf(rate));
  const parts = partsOfFrames(frames, rate);
  const minutes = 60 * parts.hours + parts.minutes;
  const counts = [1, 2, 100].map((perFrame) => frames.multiply(perFrame).round('floor'));
  const totals = [parts.hours, minutes, 60 * minutes + parts.seconds, ...counts];
  const texts = PART_NAMES.map((name, i) => `${i < 3 ? ':' : '.'}${pad(parts[name], name === 'field' ? 1 : 2)}`);
  return pad(totals[first], first < 3 ? 2 : 1) + texts.slice(first + 1, last + 1).join('');
}

const PRINTERS = {
  timecode: label,
  short: (time) => label(time).replace(/^(00:){1,2}/, ''),
  days: (time) =>
    label(time).replace(/^\d+/, (hours) => `${Math.floor(Number(hours) / 24)}:${pad(Number(hours) % 24)}`),
  digits: eightDigits,
  at24: ({ seconds }) => clockWithUnits(seconds, 24, '+'),
  bcd: (time) => `0x${eightDigits(time)}`,
  frames: ({ frame }) => `${frame}f`,
  feet: ({ frame }, { film }) => `${Math.floor(frame / framesPerFoot(film))}+${pad(frame % framesPerFoot(film))}`,
  runtime: ({ seconds }) => clockWithUnits(seconds, 1e9, '.').replace(/0{1,8}$/, ''),
  srt: ({ seconds }) => clockWithUnits(seconds, 1000, ','),
  cinecanvas: ({ seconds }) => clockWithUnits(seconds, CINECANVAS_TICKS_PER_SECOND, ':'),
  seconds: ({ seconds }) => `${seconds.toDecimal(9)}s`,
  milliseconds: ({ seconds }) => `${seconds.multiply(1000).toDecimal(6)}ms`,
  units,
  ticks: ({ seconds }) => `${seconds.multiply(PREMIERE_TICKS_PER_SECOND).round()}ticks`,
  samples: ({ seconds }, options) => `${seconds.multiply(sampleRateOf(options)).round()}samples`,
  file: ({ frame }, { pattern = '#######' }) => pattern.replace(/#+(?=[^#]*$)/, (run) => pad(frame, run.length)),
  ms: ({ seconds }) => clockWithUnits(seconds, 1000, ':'),
  fbx,
  hms: (time) => label(time).replace(/[:;]\d+$/, ''),
} satisfies Record<string, (time: Magnitude, options: FormatOptions) => string>;

export type TextForm = keyof typeof PRINTERS;
export const TEXT_FORMS = Object.freeze(Object.keys(PRINTERS)) as readonly TextForm[];

/** Between two frames, labels and counts print the frame that holds the time; real forms print the time itself. */
export function formatSeconds(seconds: Fraction, rate: Rate, form: TextForm, options: FormatOptions = {}): string {
  if (!Object.hasOwn(PRINTERS, form)) {
    throw new InputError(`${quote(String(form))} is not a text form; use one of ${TEXT_FORMS.join(', ')}`);
  }
  const frame = Math.abs(Number(seconds.multiply(speedOf(rate)).round('floor')));
  return `${seconds.sign < 0 ? '-' : ''}${PRINTERS[form]({ seconds: seconds.abs(), frame, rate }, options)}`;
}
