// A time as its parts, from hours down to hundredths of a frame.
import { InputError } from '../errors.js';
import { checkedFrame } from './checked-label.js';
import { Fraction } from './fraction.js';
import { frameToLabel, type Label } from './label.js';
import type { Rate } from './rate.js';

/** The parts describe the distance from zero, whatever the sign. */
export interface TimecodeParts extends Label {
  negative: boolean;
  /** 1 in the second half of a frame. */
  field: number;
  /** Hundredths of a frame past the field. */
  residual: number;
}

export function partsOfFrames(frames: Fraction, rate: Rate): TimecodeParts {
  const hundredths = frames.abs().times(100).round('floor');
  const subframe = Number(hundredths % 100n);
  const label = frameToLabel(Number(hundredths / 100n), rate);
  return { negative: frames.sign < 0, ...label, field: Math.floor(subframe / 50), residual: subframe % 50 };
}

/** Adds the parts up, so that 83 seconds are a minute and 23. */
export function framesOfParts(parts: Partial<TimecodeParts>, rate: Rate): Fraction {
  const { hours = 0, minutes = 0, seconds = 0, frames = 0, field = 0, residual = 0 } = parts;
  if (![hours, minutes, seconds, frames, field, residual].every((part) => part >= 0)) {
    throw new InputError('the parts of a timecode are numbers from 0; set `negative` for a time before zero');
  }
  const wholeLabels = Fraction.from(hours)
    .times(60)
    .plus(minutes)
    .times(60)
    .plus(seconds)
    .times(rate.base)
    .plus(frames);
  const labels = Fraction.from(field).times(50).plus(residual).over(100).plus(wholeLabels);
  const whole = labels.round('floor');
  const frame = checkedFrame(frameToLabel(Number(whole), { base: rate.base, drop: false }), rate);
  return labels
    .minus(whole)
    .plus(frame)
    .times(parts.negative ? -1 : 1);
}
