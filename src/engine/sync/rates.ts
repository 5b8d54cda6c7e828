// The rates that the box reads and sends.
import { RATES, type Rate } from '../timecode/rate.js';

/** What LTC, MTC and Art-Net can carry. */
export const WIRE_RATE_NAMES = ['23.976', '24', '25', '29.97', '29.97df', '30', '30df'] as const;

/** The high rates go out as the wire rate of half their speed, with one label for each pair of frames. */
export const OUTPUT_RATE_NAMES = [...WIRE_RATE_NAMES, '47.95', '48', '50', '59.94', '59.94df', '60'] as const;

/** Between threads a rate travels as its place in this list. */
export const OUTPUT_RATES: readonly Rate[] = OUTPUT_RATE_NAMES.map((name) => RATES[name]);

/** The wire rate with this counting, at its whole speed or at 1000/1001 of it. 25 has one speed only. */
export function wireRate(base: number, drop: boolean, pulledDown: boolean): Rate {
  if (base === 25) return RATES[25];
  if (base === 24) return pulledDown ? RATES['23.976'] : RATES[24];
  if (drop) return pulledDown ? RATES['29.97df'] : RATES['30df'];
  return pulledDown ? RATES['29.97'] : RATES[30];
}

/** The rate at which an output rate travels: itself, or half of it. */
export function wireRateOf(rate: Rate): Rate {
  return rate.base > 30 ? wireRate(rate.base / 2, rate.drop, rate.denominator !== 1) : rate;
}

export function countsAlike(a: Rate, b: Rate): boolean {
  return a.base === b.base && a.drop === b.drop;
}

/** The two-bit type of MTC, MMC and Art-Net. 23.976 and 29.97 non-drop have none of their own. */
export function rateCodeOf(rate: Rate): number {
  if (rate.drop) return 2;
  return rate.base === 30 ? 3 : rate.base - 24;
}

export const RATE_OF_CODE: readonly Rate[] = [RATES[24], RATES[25], RATES['29.97df'], RATES[30]];
