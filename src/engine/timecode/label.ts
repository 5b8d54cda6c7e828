// Labels and whole frame counts. Nothing here allocates unless it makes text, so the timing path can use it.
import { InputError, quote } from '../errors.js';
import type { Rate } from './rate.js';

/** The four numbers that name a frame. */
export interface Label {
  hours: number;
  minutes: number;
  seconds: number;
  frames: number;
}

/** The part of a rate that decides which labels exist. */
export type Counting = Pick<Rate, 'base' | 'drop'>;

export function emptyLabel(): Label {
  return { hours: 0, minutes: 0, seconds: 0, frames: 0 };
}

/** Labels skipped at the start of each minute that ten does not divide. */
function droppedPerMinute({ base, drop }: Counting): number {
  return drop ? base / 15 : 0;
}

export function framesPerDay(counting: Counting): number {
  return counting.base * 86_400 - droppedPerMinute(counting) * 1296;
}

/** `frame` (whole or not) as a time of day: from 0 up to a day, never negative. */
export function wrapFrame(frame: number, counting: Counting): number {
  const day = framesPerDay(counting);
  return frame - day * Math.floor(frame / day);
}

/** `frames`, a difference of two positions, taken the short way round midnight. */
export function shortestDistance(frames: number, counting: Counting): number {
  const day = framesPerDay(counting);
  return frames - day * Math.round(frames / day);
}

export function isDroppedLabel(label: Readonly<Label>, counting: Counting): boolean {
  return label.seconds === 0 && label.minutes % 10 !== 0 && label.frames < droppedPerMinute(counting);
}

/** Whether the label occurs in a day. */
export function isValidLabel(label: Readonly<Label>, counting: Counting): boolean {
  const inRange = label.hours < 24 && label.minutes < 60 && label.seconds < 60 && label.frames < counting.base;
  return inRange && !isDroppedLabel(label, counting);
}

/** Frames from 00:00:00:00 to a label that exists. */
export function labelToFrame(label: Readonly<Label>, counting: Counting): number {
  const minutes = label.hours * 60 + label.minutes;
  const dropped = droppedPerMinute(counting) * (minutes - Math.floor(minutes / 10));
  return (minutes * 60 + label.seconds) * counting.base + label.frames - dropped;
}

/** The label of a whole frame count that is not negative. Hours run past 23; see `wrapFrame`. */
export function frameToLabel(frame: number, counting: Counting, into: Label = emptyLabel()): Label {
  const dropped = droppedPerMinute(counting);
  let labels = frame;
  if (dropped) {
    const perMinute = counting.base * 60 - dropped;
    const perTenMinutes = 10 * perMinute + dropped;
    const shortMinutes = Math.max(0, Math.floor(((frame % perTenMinutes) - dropped) / perMinute));
    labels += dropped * (9 * Math.floor(frame / perTenMinutes) + shortMinutes);
  }
  const seconds = Math.floor(labels / counting.base);
  into.hours = Math.floor(seconds / 3600);
  into.minutes = Math.floor(seconds / 60) % 60;
  into.seconds = seconds % 60;
  into.frames = labels % counting.base;
  return into;
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

export function formatLabel({ hours, minutes, seconds, frames }: Readonly<Label>, drop: boolean): string {
  return `${twoDigits(hours)}:${twoDigits(minutes)}:${twoDigits(seconds)}${drop ? ';' : ':'}${twoDigits(frames)}`;
}

/** The time-of-day label of the frame that holds the position `frame`. */
export function formatPosition(frame: number, counting: Counting): string {
  return formatLabel(frameToLabel(wrapFrame(Math.floor(frame), counting), counting), counting.drop);
}

/** Reads `HH:MM:SS:FF` within a day, for places where the rate is not yet known. */
export function parseLabel(text: string): Label {
  const match = /^(\d{1,2})[:;](\d{1,2})[:;](\d{1,2})[:;](\d{1,2})$/.exec(text.trim());
  if (!match) throw new InputError(`${quote(text)} is not a timecode; write it as HH:MM:SS:FF`);
  const [hours, minutes, seconds, frames] = match.slice(1).map(Number);
  const label = { hours, minutes, seconds, frames };
  if (isValidLabel(label, { base: 60, drop: false })) return label;
  throw new InputError(`${quote(text)} is not a possible timecode: hours end at 23; minutes, seconds and frames at 59`);
}

/** The label itself if it exists, otherwise the closest that does in the same second. */
export function nearestValidLabel(label: Readonly<Label>, counting: Counting): Label {
  const frames = isDroppedLabel(label, counting)
    ? droppedPerMinute(counting)
    : Math.min(label.frames, counting.base - 1);
  return { ...label, frames };
}
