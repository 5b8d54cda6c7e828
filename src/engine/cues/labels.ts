// A show's labels as frames, at its own rate and at the rate that happens to be running.
import { InputError, quote } from '../errors.js';
import { checkedFrame } from '../timecode/checked-label.js';
import {
  emptyLabel,
  formatPosition,
  frameToLabel,
  isDroppedLabel,
  labelToFrame,
  wrapFrame,
} from '../timecode/label.js';
import { framesPerSecond, type Rate } from '../timecode/rate.js';

/** In frames. An instant this close under a frame's start is rounding error, and belongs to that frame. */
export const FRAME_TOLERANCE = 1e-6;

/** A stored label has one form only. What people type goes through `Timecode.parse` first. */
export function frameOfTime(text: string, rate: Rate): number {
  const match = /^([01]?\d|2[0-3]):(\d\d):(\d\d)[:;](\d{2,6})$/.exec(text);
  if (!match) throw new InputError(`${quote(text)} is not a timecode within a day, as HH:MM:SS:FF`);
  return checkedFrame({ hours: +match[1], minutes: +match[2], seconds: +match[3], frames: +match[4] }, rate);
}

/** The label of the frame that holds a position. */
export function labelOfTime(frame: number, rate: Rate): string {
  return formatPosition(frame + FRAME_TOLERANCE, rate);
}

export function frameOfOffset(label: string, rate: Rate): number {
  return label.startsWith('-') ? -frameOfTime(label.slice(1), rate) : frameOfTime(label, rate);
}

export function labelOfOffset(frames: number, rate: Rate): string {
  return `${frames < 0 ? '-' : ''}${labelOfTime(Math.abs(frames), rate)}`;
}

const label = emptyLabel();

/** The position at `to` with the hours, minutes, seconds and part of a second that a frame of the day has at `from`. */
export function carryFrame(frame: number, from: Rate, to: Rate): number {
  if (from.base === to.base && from.drop === to.drop) return frame;
  frameToLabel(frame, from, label);
  const frames = (label.frames * to.base) / from.base;
  label.frames = Math.floor(frames);
  const fraction = isDroppedLabel(label, to) ? 0 : frames - label.frames;
  while (isDroppedLabel(label, to)) label.frames++;
  return labelToFrame(label, to) + fraction;
}

/** The position within the day, at rate `to`, of an instant that is anchored at rate `from`. */
export function anchoredFrame(anchor: number, seconds: number, from: Rate, to: Rate): number {
  const frame = carryFrame(anchor, from, to) + seconds * framesPerSecond(to);
  return wrapFrame(Math.abs(frame - Math.round(frame)) < FRAME_TOLERANCE ? Math.round(frame) : frame, to);
}
