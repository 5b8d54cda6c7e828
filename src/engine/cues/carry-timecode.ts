import type { Rate } from '../timecode/rate.js';
import { Timecode } from '../timecode/timecode.js';
import { carryFrame } from './labels.js';

/** `carryFrame` for a value, which keeps its part of a frame. */
export function carryTimecode(time: Timecode, to: Rate): Timecode {
  const fraction = (time.exactFrames.subtract(time.frames).toNumber() * to.base) / time.rate.base;
  return Timecode.fromFrames((carryFrame(time.frames, time.rate, to) + fraction).toFixed(9), to, { round: 'off' });
}
