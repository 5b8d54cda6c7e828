import { InputError, quote } from '../errors.js';
import { Fraction } from './fraction.js';

/** An exact speed (`numerator / denominator` frames a real second) and a way of counting. */
export interface Rate {
  /** As it is typed and printed, such as `29.97df`. */
  readonly name: string;
  readonly numerator: number;
  readonly denominator: number;
  /** Labels in a second of timecode. */
  readonly base: number;
  readonly drop: boolean;
}

function whole(base: number, drop = false): Rate {
  return Object.freeze({ name: `${base}${drop ? 'df' : ''}`, numerator: base, denominator: 1, base, drop });
}

function pulledDown(name: string, base: number): Rate {
  return Object.freeze({ name, numerator: base * 1000, denominator: 1001, base, drop: name.endsWith('df') });
}

/** The named rates. Each exists once, so `===` compares them. */
export const RATES = Object.freeze({
  '23.976': pulledDown('23.976', 24),
  '24': whole(24),
  '25': whole(25),
  '29.97': pulledDown('29.97', 30),
  '29.97df': pulledDown('29.97df', 30),
  '30': whole(30),
  '30df': whole(30, true),
  '47.95': pulledDown('47.95', 48),
  '48': whole(48),
  '50': whole(50),
  '59.94': pulledDown('59.94', 60),
  '59.94df': pulledDown('59.94df', 60),
  '60': whole(60),
  '72': whole(72),
  '96': whole(96),
  '100': whole(100),
  '119.88': pulledDown('119.88', 120),
  '120': whole(120),
  '1000': whole(1000),
});

export type RateName = keyof typeof RATES;

export function framesPerSecond(rate: Rate): number {
  return rate.numerator / rate.denominator;
}

/** A rate, or its spelling: `'29.97df'`, `'24000/1001'`, `25`. */
export type RateLike = Rate | string | number;

const NAMED: readonly Rate[] = Object.values(RATES);
const SHORT_NAMES: Readonly<Record<string, RateName>> = { '23.98': '23.976', '47.952': '47.95' };
const SPELLING =
  /^(\d{1,9}\/\d{1,9}|\d{1,7}(?:[.,]\d{1,15})?) ?(?:fps|p)?[ _-]?(df?|drop(?:[ -]?frame)?|ndf?|non[ -]?drop(?:[ -]?frame)?)?(?: ?fps)?$/;
const MAX_FRAMES_PER_SECOND = 1_000_000;
const SNAP_FRAMES_PER_SECOND = 0.002;

/** Frames a real second, exactly. */
export function speedOf(rate: Rate): Fraction {
  return new Fraction(BigInt(rate.numerator), BigInt(rate.denominator));
}

export function sameRate(a: Rate, b: Rate): boolean {
  return a.numerator === b.numerator && a.denominator === b.denominator && a.base === b.base && a.drop === b.drop;
}

function preferNamed(rate: Rate): Rate {
  return NAMED.find((named) => sameRate(named, rate)) ?? Object.freeze(rate);
}

function exactRate(speed: Fraction, name = speed.toString()): Rate {
  const [numerator, denominator] = [Number(speed.numerator), Number(speed.denominator)];
  if (!(numerator > 0 && numerator <= MAX_FRAMES_PER_SECOND * denominator)) {
    throw new InputError(`a frame rate must be above 0 and at most ${MAX_FRAMES_PER_SECOND}, not ${name}`);
  }
  if (!Number.isSafeInteger(numerator)) {
    throw new InputError(`the frame rate ${name} has too many digits; write a fraction such as 24000/1001`);
  }
  return preferNamed({ name, numerator, denominator, base: Math.max(1, Number(speed.round())), drop: false });
}

/** The same speed, counted with or without drop frame. */
export function withDrop(rate: Rate, drop: boolean): Rate {
  const found = withDropIfAny(rate, drop);
  if (found.drop === drop) return found;
  throw new InputError(`there is no drop frame at ${rate.name}; only 29.97df, 30df and 59.94df exist`);
}

/** As `withDrop`, for a flag in a file: at a rate without drop frame it is ignored. */
export function withDropIfAny(rate: Rate, drop: boolean): Rate {
  return NAMED.find((named) => sameRate(named, { ...rate, drop })) ?? rate;
}

/** `rate`'s labels, running at `speed`'s frames a second. */
export function withSpeed(rate: Rate, speed: Rate): Rate {
  const { numerator, denominator } = speed;
  return preferNamed({ ...rate, name: `${rate.name} run at ${speed.name}`, numerator, denominator });
}

function nonDropRate(digits: string): Rate {
  if (digits.includes('/')) return exactRate(Fraction.from(digits));
  const speed = Fraction.from(digits.replace(',', '.'));
  const decimal = speed.toDecimal(15);
  return (RATES as Record<string, Rate>)[SHORT_NAMES[decimal] ?? decimal] ?? exactRate(speed, decimal);
}

/** Reads a named rate, or any positive fraction or decimal, which is exact and counts to the nearest whole number. */
export function parseRate(text: string): Rate {
  const name = String(text).trim().toLowerCase();
  if (Object.hasOwn(RATES, name)) return RATES[name as RateName];
  const match = SPELLING.exec(name);
  if (match) return withDrop(nonDropRate(match[1]), match[2]?.startsWith('d') ?? false);
  throw new InputError(`${quote(String(text))} is not a frame rate; try 23.976, 24, 25, 29.97, 29.97df or 30`);
}

function namedNear(measured: number): Rate | undefined {
  return NAMED.find((rate) => !rate.drop && Math.abs(framesPerSecond(rate) - measured) <= SNAP_FRAMES_PER_SECOND);
}

/** The non-drop rate of `frames` in `seconds`: a named one if that is within 0.002, otherwise just as measured. */
export function snapRate(frames: number, seconds = 1): Rate {
  if (!(frames / seconds > 0 && Number.isFinite(frames / seconds))) {
    throw new InputError(`${frames} frames in ${seconds} s is not a frame rate`);
  }
  const whole = Number.isSafeInteger(frames) && Number.isSafeInteger(seconds);
  return (
    namedNear(frames / seconds) ??
    (whole ? exactRate(Fraction.from(frames).divide(seconds)) : parseRate((frames / seconds).toFixed(6)))
  );
}

export function toRate(rate: RateLike): Rate {
  if (typeof rate === 'object') return rate;
  // A number such as 30000 / 1001 has lost its exact value, so it counts as measured.
  return (typeof rate === 'number' && namedNear(rate)) || parseRate(String(rate));
}
