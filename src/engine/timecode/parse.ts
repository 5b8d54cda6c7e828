// Every text form of a time, read exactly. The shape of the text decides what it means.
import { InputError, quote } from '../errors.js';
import { checkedFrame } from './checked-label.js';
import { Fraction } from './fraction.js';
import { RATES, type Rate, speedOf } from './rate.js';
import {
  CINECANVAS_TICKS_PER_SECOND,
  framesPerFoot,
  PREMIERE_TICKS_PER_SECOND,
  sampleRateOf,
  type UnitOptions,
} from './units.js';

/** The forms whose shape would clash with another's. */
export const NAMED_FORMS = ['file', 'ms', 'fbx'] as const;

export interface TextOptions extends UnitOptions {
  as?: (typeof NAMED_FORMS)[number];
}

/** Gives the real seconds of unsigned `text`, or undefined if that has another shape. */
type Reader = (text: string, rate: Rate, options: TextOptions) => Fraction | undefined;

const MAX_TEXT_LENGTH = 4096;
const UNIT_TERM = /(\d{1,30}(?:\.\d{1,30})?|\.\d{1,30}) ?(ticks|samples|ms|min|sec|h|m|s|f) */giy;

const secondsOfFrames = (frames: Fraction | bigint | number, rate: Rate): Fraction =>
  Fraction.from(frames).divide(speedOf(rate));

function labelSeconds(fields: readonly (string | number)[], rate: Rate): Fraction {
  const [frames = 0, seconds = 0, minutes = 0, hours = 0, days] = fields.map(Number).reverse();
  if (days !== undefined && hours > 23) throw new InputError(`after a day, hours end at 23, not ${hours}`);
  return secondsOfFrames(checkedFrame({ hours: 24 * (days ?? 0) + hours, minutes, seconds, frames }, rate), rate);
}

function clockSeconds(text: string, [hours = '0', minutes, seconds]: string[], rest: Fraction | string): Fraction {
  if (Number(minutes) > 59 || Number(seconds) > 59)
    throw new InputError(`${quote(text)}: minutes and seconds end at 59`);
  return Fraction.from(rest).add(3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
}

const readCineCanvas: Reader = (text, rate) => {
  const match = rate.base <= 100 && /^(\d{1,3}):(\d\d?):(\d\d?):(\d{3})$/.exec(text);
  if (!match) return undefined;
  if (Number(match[4]) >= CINECANVAS_TICKS_PER_SECOND) {
    throw new InputError(
      `${quote(text)}: a last field of three digits counts 4 ms ticks, up to 249; milliseconds are the form "ms"`,
    );
  }
  return clockSeconds(text, match.slice(1), `${match[4]}/${CINECANVAS_TICKS_PER_SECOND}`);
};

const readLabel: Reader = (text, rate) => {
  if (!/^(?:(?:(?:\d{1,3}[:;])?\d{1,3}[:;])?\d{1,3}[:;])?\d{1,3}[:;]\d{1,6}$/.test(text)) return undefined;
  const fields = text.split(/[:;]/);
  if (fields[fields.length - 1].length > Math.max(2, `${rate.base - 1}`.length)) return undefined;
  if (text.includes(';') && !rate.drop) {
    throw new InputError(
      `${quote(text)} has the ";" of drop frame, but the rate is ${rate.name}; use ":" or a rate such as 29.97df`,
    );
  }
  return labelSeconds(fields, rate);
};

const readDigits: Reader = (text, rate) => {
  if (/^\d{9,}$/.test(text))
    throw new InputError(`${quote(text)} has more digits than HHMMSSFF; a count of frames ends in "f"`);
  const digits = /^(?:0x)?(\d{1,8})$/i.exec(text)?.[1];
  return digits ? labelSeconds(digits.padStart(8, '0').match(/../g) ?? [], rate) : undefined;
};

const readAt24: Reader = (text) =>
  /^\d{1,3}:\d\d?:\d\d?\+\d\d?$/.test(text) ? labelSeconds(text.split(/[:+]/), RATES[24]) : undefined;

const readFeet: Reader = (text, rate, { film }) => {
  const match = /^(\d{1,15})\+(\d{1,6})$/.exec(text);
  if (!match) return undefined;
  const foot = framesPerFoot(film);
  if (Number(match[2]) >= foot)
    throw new InputError(`${quote(text)}: a foot has ${foot} frames, so they end at ${foot - 1}`);
  return secondsOfFrames(BigInt(match[1]) * BigInt(foot) + BigInt(match[2]), rate);
};

const readRuntime: Reader = (text) => {
  const match = /^(?:(\d{1,3}):)?(\d{1,3}):(\d\d?)(?:\.(\d{1,30})|,(\d{3}))$/.exec(text);
  return match ? clockSeconds(text, match.slice(1), `.${match[4] ?? match[5]}`) : undefined;
};

function unitSeconds(unit: string, rate: Rate, options: TextOptions): Fraction {
  if (unit === 'f') return secondsOfFrames(1, rate);
  if (unit === 'samples') return Fraction.from(1).divide(sampleRateOf(options));
  if (unit === 'ticks') return Fraction.from(1).divide(PREMIERE_TICKS_PER_SECOND);
  return Fraction.from(unit === 'ms' ? 0.001 : 60 ** 'smh'.indexOf(unit[0]));
}

const readUnits: Reader = (text, rate, options) => {
  const terms = [...text.matchAll(UNIT_TERM)];
  if (!text || terms.reduce((length, [term]) => length + term.length, 0) < text.length) return undefined;
  return terms.reduce(
    (sum, [, count, unit]) => sum.add(unitSeconds(unit.toLowerCase(), rate, options).multiply(count)),
    new Fraction(0n),
  );
};

/** The last run of digits in a file's name, its folder and extension aside, and what stands before and after it. */
export function splitFileName(path: string): { before: string; digits: string; after: string } | undefined {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  const dot = name.lastIndexOf('.');
  const stem = dot > 0 && /\D/.test(name.slice(dot + 1)) ? name.slice(0, dot) : name;
  const run = [...stem.matchAll(/\d+/g)].at(-1);
  return run && { before: name.slice(0, run.index), digits: run[0], after: name.slice(run.index + run[0].length) };
}

const readFileName: Reader = (text, rate) => {
  const parts = splitFileName(text);
  return parts && secondsOfFrames(BigInt(parts.digits), rate);
};

const readMilliseconds: Reader = (text) => {
  const match = /^(\d{1,3}):(\d\d?):(\d\d?):(\d{1,3})$/.exec(text);
  return match ? clockSeconds(text, match.slice(1), `${match[4]}/1000`) : undefined;
};

const readFbx: Reader = (text, rate) => {
  const match = /^(?:(\d{1,3}):)??(\d{1,3})(?::(\d{1,3})(?:\.(\d{1,6})(?:\.([01])(?:\.([0-4]?\d))?)?)?)?$/.exec(text);
  if (!match) return undefined;
  const parts = match.slice(1).map((part) => Number(part ?? 0));
  return labelSeconds(parts.slice(0, 4), rate).add(secondsOfFrames(50 * parts[4] + parts[5], rate).divide(100));
};

const BY_SHAPE = [readCineCanvas, readLabel, readDigits, readAt24, readFeet, readRuntime, readUnits];
// A value with a unit clashes with nothing, so it can stand beside a named form in a sum.
const BY_NAME = {
  file: { readers: [readUnits, readFileName], example: 'a file name with a frame number, such as shot.0086400.exr' },
  ms: { readers: [readUnits, readMilliseconds], example: 'HH:MM:SS:mmm' },
  fbx: { readers: [readUnits, readFbx], example: '[H:]M[:S[.frames[.fields]]]' },
};

/** The exact real seconds that `text` stands for at `rate`. */
export function parseSeconds(text: string, rate: Rate, options: TextOptions = {}): Fraction {
  if (options.as !== undefined && !NAMED_FORMS.includes(options.as)) {
    throw new InputError(`${quote(String(options.as))} is not one of the forms ${NAMED_FORMS.join(', ')}`);
  }
  if (typeof text !== 'string') {
    throw new InputError(
      `${quote(String(text))} is not text or a Timecode; write frames as '12f' and seconds as '12s'`,
    );
  }
  const trimmed = text.trim();
  const unsigned = trimmed.replace(/^[-−]/, '');
  const named = options.as && BY_NAME[options.as];
  for (const read of text.length > MAX_TEXT_LENGTH ? [] : (named?.readers ?? BY_SHAPE)) {
    const seconds = read(unsigned, rate, options);
    if (seconds) return unsigned === trimmed ? seconds : seconds.negate();
  }
  throw new InputError(
    `${quote(text)} is not a time; write ${named?.example ?? 'HH:MM:SS:FF, or a number with a unit such as 90s, 1.5h or 250f'}`,
  );
}
