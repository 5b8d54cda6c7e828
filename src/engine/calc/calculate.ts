// The calculator behind `timekeeper calc`, the console and the library.
import { InputError } from '../errors.js';
import { type RateLike, toRate, withSpeed } from '../timecode/rate.js';
import type { ParseOptions, Timecode } from '../timecode/timecode.js';
import { framesPerFoot } from '../timecode/units.js';
import { evaluate } from './evaluate.js';

export interface CalculateOptions extends ParseOptions {
  /** Of the operands and the result; 25 by default. */
  rate?: RateLike;
  /** Runs `rate`'s labels at this speed. */
  speed?: RateLike;
  /** Converts the result, keeping its real time. */
  to?: RateLike;
  /** Moves the result to another rate, keeping its count of frames. */
  rebase?: RateLike;
  /** Wraps the result at midnight. */
  wrap?: boolean;
}

export interface TimecodeSummary {
  timecode: string;
  rate: string;
  frames: number;
  seconds: number;
  runtime: string;
  premiereTicks: string;
  feetFrames: string;
  feetFrames16: string;
}

/** Checks the options once, for any number of expressions. */
export function calculator(options: CalculateOptions = {}): (expression: string) => Timecode {
  const labels = toRate(options.rate ?? 25);
  const [speed, to, rebase] = [options.speed, options.to, options.rebase].map((rate) =>
    rate === undefined ? undefined : toRate(rate),
  );
  if (to && rebase) throw new InputError('a result can be converted (to) or rebased, but not both');
  framesPerFoot(options.film);
  const rate = speed ? withSpeed(labels, speed) : labels;
  return (expression) => {
    let result = evaluate(expression, rate, options).convert(rate, options);
    if (to) result = result.convert(to, options);
    if (rebase) result = result.rebase(rebase);
    return options.wrap ? result.wrap() : result;
  };
}

/** Works out an expression such as `01:00:00:00 + 90s * 2`. Throws an InputError for one that has no value. */
export function calculate(expression: string, options?: CalculateOptions): Timecode {
  return calculator(options)(expression);
}

/** A time in the forms that `calc` shows. */
export function summarise(time: Timecode): TimecodeSummary {
  return {
    timecode: time.format(),
    rate: time.rate.name,
    frames: time.frames,
    seconds: time.seconds,
    runtime: time.format('runtime'),
    premiereTicks: `${time.premiereTicks}`,
    feetFrames: time.format('feet'),
    feetFrames16: time.format('feet', { film: '16mm' }),
  };
}
