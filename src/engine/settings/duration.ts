import { InputError, quote } from '../errors.js';
import { isValidLabel, labelToFrame, nearestValidLabel, parseLabel } from '../timecode/label.js';
import { framesPerSecond, type Rate } from '../timecode/rate.js';

const SECONDS_IN: Readonly<Record<string, number>> = { ms: 0.001, s: 1, m: 60, min: 60, h: 3600 };
const PART = /(\d+(?:\.\d+)?|\.\d+) ?(ms|min|s|m|h|f) ?/gy;

/** Reads `12s`, `500ms`, `1h 30m`, `10f` or a timecode. Frames are at `rate`. */
export function parseDurationS(text: string, rate: Rate): number {
  const typed = text.trim().toLowerCase();
  if (typed === '0') return 0;
  if (/[:;]/.test(typed)) {
    const label = parseLabel(typed);
    const frames = labelToFrame(isValidLabel(label, rate) ? label : nearestValidLabel(label, rate), rate);
    return frames / framesPerSecond(rate);
  }
  const parts = [...typed.matchAll(PART)];
  if (parts.length === 0 || parts.map(([whole]) => whole).join('') !== typed) {
    throw new InputError(`${quote(text)} is not a duration; write it as 12s, 500ms, 2h or HH:MM:SS:FF`);
  }
  return parts.reduce(
    (sum, [, count, unit]) => sum + Number(count) * (SECONDS_IN[unit] ?? 1 / framesPerSecond(rate)),
    0,
  );
}
