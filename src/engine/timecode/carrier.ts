// LTC and VITC count to 30 at most, so faster frames share labels.
import { InputError } from '../errors.js';
import type { Counting } from './label.js';
import type { Rate } from './rate.js';

export interface Carrier extends Counting {
  /** 1 up to 30 fps, 2 for the frame pairs of 48 to 60, and up to 4 above that. */
  framesPerLabel: number;
}

/** How the labels of `rate` are counted in LTC and VITC. */
export function carrierOf(rate: Rate): Carrier {
  const framesPerLabel = rate.base <= 30 ? 1 : [2, 3, 4].find((count) => [24, 25, 30].includes(rate.base / count));
  if (!framesPerLabel) {
    throw new InputError(`LTC and VITC cannot carry ${rate.name} fps; above 30 they take 2, 3 or 4 times 24, 25 or 30`);
  }
  return { base: rate.base / framesPerLabel, drop: rate.drop, framesPerLabel };
}
