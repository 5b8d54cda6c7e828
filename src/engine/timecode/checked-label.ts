// Labels from outside, which may name no frame.
import { InputError } from '../errors.js';
import { formatLabel, frameToLabel, isDroppedLabel, type Label, labelToFrame, nearestValidLabel } from './label.js';
import type { Rate } from './rate.js';

function faultOf(label: Label, rate: Rate): string | undefined {
  if (label.minutes > 59) return 'minutes end at 59';
  if (label.seconds > 59) return 'seconds end at 59';
  if (label.frames >= rate.base) return `frames end at ${rate.base - 1}`;
  return isDroppedLabel(label, rate) ? 'drop frame skips it' : undefined;
}

function neighbours(label: Label, rate: Rate): string {
  const text = (frame: number): string => formatLabel(frameToLabel(frame, rate), rate.drop);
  if (label.minutes < 60 && isDroppedLabel(label, rate)) {
    const next = labelToFrame(nearestValidLabel(label, rate), rate);
    return `${text(next)}, or ${text(next - 1)} before it`;
  }
  const seconds = label.minutes > 59 ? 59 : Math.min(label.seconds, 59);
  const last = labelToFrame({ ...label, minutes: Math.min(label.minutes, 59), seconds, frames: rate.base - 1 }, rate);
  return `${text(last)}, or ${text(last + 1)} after it`;
}

/** The frame that a label names. One that does not exist is refused, and its neighbours are named. */
export function checkedFrame(label: Label, rate: Rate): number {
  const fault = faultOf(label, rate);
  if (!fault) return labelToFrame(label, rate);
  throw new InputError(
    `${formatLabel(label, rate.drop)} does not exist at ${rate.name}: ${fault}; the nearest valid label is ${neighbours(label, rate)}`,
  );
}
