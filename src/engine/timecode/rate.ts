import { InputError, quote } from '../errors.js';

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

export function parseRate(text: string): Rate {
  const name = text.trim().toLowerCase();
  if (Object.hasOwn(RATES, name)) return RATES[name as RateName];
  throw new InputError(`${quote(text)} is not a frame rate; try 23.976, 24, 25, 29.97, 29.97df or 30`);
}
