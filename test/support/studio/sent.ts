import { type Label, labelToFrame, shortestDistance } from '../../../src/engine/timecode/label.js';
import type { Rate } from '../../../src/engine/timecode/rate.js';

/** A frame that an output sent. `atS` is when the position was the whole number that the label names. */
export interface Sent {
  atS: number;
  label: Label;
  drop: boolean;
  reverse: boolean;
  timecode: string;
  /** Where the wire says it. */
  base?: number;
  userBits?: number;
  flagBits?: number;
}

export const between = (sent: Sent[], fromS: number, toS = Infinity) =>
  sent.filter(({ atS }) => atS >= fromS && atS <= toS);

/** Each place where a frame is not the last plus `step`, as "last > next". */
export function breaksIn(sent: Sent[], rate: Rate, step = 1) {
  return sent.slice(1).flatMap((next, i) => {
    const moved = shortestDistance(labelToFrame(next.label, rate) - labelToFrame(sent[i].label, rate), rate);
    return moved === step ? [] : [`${sent[i].timecode} > ${next.timecode}`];
  });
}

/** The worst distance of the frames from where they should be, in microseconds. */
export function worstErrorUs(sent: Sent[], rate: Rate, positionAt: (timeS: number) => number) {
  if (sent.length === 0) throw new Error('nothing was sent');
  const errors = sent.map(({ atS, label }) =>
    Math.abs(shortestDistance(positionAt(atS) - labelToFrame(label, rate), rate)),
  );
  return (Math.max(...errors) * 1e6 * rate.denominator) / rate.numerator;
}
