// What the timecode and duration settings mean at a rate.

import { InputError } from '../errors.js';
import { parseLength } from '../timecode/job-times.js';
import { formatLabel, isValidLabel, labelToFrame, nearestValidLabel, parseLabel } from '../timecode/label.js';
import { framesPerSecond, RATES, type Rate } from '../timecode/rate.js';
import type { Settings } from './schema.js';

export function generatorRateOf(settings: Settings): Rate {
  return RATES[settings['output.rate'] === 'source' ? '25' : settings['output.rate']];
}

/** The frame that a typed label names. Throws an InputError, with the nearest label, if the rate has no such frame. */
export function frameOfLabel(text: string, rate: Rate): number {
  const label = parseLabel(text);
  if (isValidLabel(label, rate)) return labelToFrame(label, rate);
  const nearest = formatLabel(nearestValidLabel(label, rate), rate.drop);
  throw new InputError(`${text} does not exist at ${rate.name} fps; the nearest is ${nearest}`);
}

/** The same for a signed label that was typed before the source's rate was known, so it takes the nearest frame. */
export function frameNearLabel(text: string, rate: Rate): number {
  const frame = labelToFrame(nearestValidLabel(parseLabel(text.replace(/^-/, '')), rate), rate);
  return text.startsWith('-') ? -frame : frame;
}

/** A duration holds at every rate, so a label in it takes the nearest frame. */
export function parseDurationS(text: string, rate: Rate): number {
  const isLabel = /^\s*(\d+[:;]|0x)/i.test(text);
  return isLabel ? frameNearLabel(text, rate) / framesPerSecond(rate) : parseLength(text, rate, 'off').seconds;
}
