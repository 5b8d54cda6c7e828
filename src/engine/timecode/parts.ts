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
  const hundredths = frames.abs().multiply(100).round('floor');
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
    .multiply(60)
    .add(minutes)
    .multiply(60)
    .add(seconds)
    .multiply(rate.base)
    .add(frames);
  const labels = Fraction.from(field).multiply(50).add(residual).divide(100).add(wholeLabels);
  const whole = labels.round('floor');
  const frame = checkedFrame(frameToLabel(Number(whole), { base: rate.base, drop: false }), rate);
  return labels
    .subtract(whole)
    .add(frame)
    .multiply(parts.negative ? -1 : 1);
}
