// What happened between one frame that was read and the next.
import { type Counting, formatLabel, labelToFrame, shortestDistance } from '../../timecode/label.js';
import type { LtcFrame } from '../frame.js';
import type { Break, BreakKind, Place } from './report.js';

const BASES = [30, 25, 24];
/** The share by which the speed may have differed during a gap, for the count still to have gone on. */
const GAP_SPEED_TOLERANCE = 0.002;

export function placeOf(frame: Readonly<LtcFrame>): Place {
  return { timecode: formatLabel(frame, frame.drop), sample: frame.startSample, reverse: frame.reverse };
}

function distance(from: Readonly<LtcFrame>, to: Readonly<LtcFrame>, counting: Counting): number {
  return shortestDistance(labelToFrame(to, counting) - labelToFrame(from, counting), counting);
}

/** How far the count is from where it should be. Until the counting is `known`, any that fits will do. */
function surprise(from: Readonly<LtcFrame>, to: Readonly<LtcFrame>, steps: number, known: Counting | null): number {
  if (known && from.frames < known.base) return distance(from, to, known) - steps;
  return BASES.filter((base) => base > Math.max(from.frames, to.frames))
    .map((base) => distance(from, to, { base, drop: to.drop && base === 30 }) - steps)
    .reduce((least, other) => (Math.abs(other) < Math.abs(least) ? other : least));
}

/** Null if `to` simply follows `from`. */
export function breakBetween(
  from: Readonly<LtcFrame>,
  to: Readonly<LtcFrame>,
  known: Counting | null,
  sampleRateHz: number,
): Break | null {
  const gapSamples = to.startSample - from.endSample;
  const gapFrames = (2 * gapSamples) / (from.endSample - from.startSample + to.endSample - to.startSample);
  const missing = Math.max(0, Math.round(gapFrames));
  const way = to.reverse ? -1 : 1;
  const off = surprise(from, to, way * (1 + missing), known);
  if (missing === 0 && off === 0 && from.reverse === to.reverse) return null;

  const gapSeconds = missing > 0 ? gapSamples / sampleRateHz : 0;
  const found = (kind: BreakKind, frames: number): Break => {
    return { kind, before: placeOf(from), after: placeOf(to), gapSeconds, frames };
  };
  if (from.reverse !== to.reverse) return found('direction', 0);
  if (Math.abs(off) <= missing * GAP_SPEED_TOLERANCE) return found('dropout', missing + way * off);
  return missing === 0 && off === -way ? found('repeat', 1) : found('jump', off);
}
