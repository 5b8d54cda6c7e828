// The start and length of something that is generated. Stricter than the calculator, which shows how it read a
// short form at once: here a misreading would be found only in the show.
import { InputError, quote } from '../errors.js';
import { framesPerDay } from './label.js';
import { parseRate, type Rate, type RateLike, toRate, withDrop } from './rate.js';
import { type Rounding, Timecode, type TimecodeLike } from './timecode.js';

/** `1:20` is 80 seconds to a musician, and a second and 20 frames to the calculator. */
export function refuseShortLabel(time: TimecodeLike): void {
  if (typeof time === 'string' && /^\d+(:\d+){1,2}$/.test(time.trim())) {
    throw new InputError(
      `${quote(time)} could end in seconds or in frames; write all of HH:MM:SS:FF, or units such as 1m 30s`,
    );
  }
}

/** A time of day at `rate`. */
export function parseStart(start: TimecodeLike, rate: Rate): Timecode {
  refuseShortLabel(start);
  const time = Timecode.from(start, rate, { round: 'floor' }).convert(rate, { round: 'floor' });
  if (time.frames >= 0 && time.frames < framesPerDay(rate)) return time;
  throw new InputError(`${time} is not within a day; hours run from 0 to 23`);
}

export function parseLength(length: TimecodeLike, rate: Rate, round: Rounding = 'away', sampleRate?: number): Timecode {
  refuseShortLabel(length);
  const bare = typeof length === 'string' ? /^\d+([.,]\d+)?$/.exec(length.trim())?.[0] : undefined;
  if (bare && Number(bare) !== 0)
    throw new InputError(`${quote(bare)} has no unit; write ${bare}s for seconds or ${bare}f for frames`);
  const time = Timecode.from(bare ? '0f' : length, rate, { round, sampleRate }).convert(rate, { round });
  if (time.frames < 0) throw new InputError(`a length cannot be negative, as ${quote(`${length}`)} is`);
  return time;
}

/** The rate that was asked for; otherwise the start's own, or `usual`, made drop frame by a ";" in the start. */
export function rateForStart(
  rate: RateLike | undefined,
  start: TimecodeLike | undefined,
  usual = parseRate('25'),
): Rate {
  if (rate !== undefined) return toRate(rate);
  if (start instanceof Timecode) return start.rate;
  return start?.includes(';') && usual.base % 30 === 0 ? withDrop(usual, true) : usual;
}
