// What reading and printing the text forms share.
import { InputError, quote } from '../errors.js';

/** Frames to a foot: 4-perf `35mm` has 16 and `16mm` has 40. */
export type Film = '35mm' | '16mm' | number;

export interface UnitOptions {
  film?: Film;
  /** For the `samples` form; 48000 by default. */
  sampleRate?: number;
}

export const PREMIERE_TICKS_PER_SECOND = 254_016_000_000;
export const CINECANVAS_TICKS_PER_SECOND = 250;

export function framesPerFoot(film: Film | string = '35mm'): number {
  const frames = film === '35mm' ? 16 : film === '16mm' ? 40 : Number(film);
  if (Number.isSafeInteger(frames) && frames > 0) return frames;
  throw new InputError(`${quote(String(film))} is not a film format; use 35mm, 16mm or a number of frames to a foot`);
}

export function sampleRateOf({ sampleRate = 48_000 }: UnitOptions): number {
  if (sampleRate > 0 && Number.isFinite(sampleRate)) return sampleRate;
  throw new InputError(`${sampleRate} is not a sample rate`);
}
