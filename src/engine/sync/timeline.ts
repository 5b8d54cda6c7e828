import { RATES, type Rate } from '../timecode/rate.js';
import { OUTPUT_RATES } from './rates.js';

/** Absent: no time yet. Parked: stopped at a frame. Held: stopped, while LTC repeats the frame. */
const MOTIONS = ['absent', 'parked', 'held', 'running'] as const;

export type Motion = (typeof MOTIONS)[number];

/**
 * Where the show is: at `atS` the position is `frame`, and it moves at `framesPerSecond`. Every output is a function
 * of this. Instants are engine time: the converter's sample counter over its sample rate, at the jacks.
 */
export interface Timeline {
  motion: Motion;
  atS: number;
  /** Fractional frames from 00:00:00:00. It runs on past midnight, so wrap it to make a label. */
  frame: number;
  /** Below zero in reverse; zero unless running. */
  framesPerSecond: number;
  rate: Rate;
  /** Changes whenever the position does not follow from the last one: on a start, a stop and a jump. */
  epoch: number;
  /** When this epoch takes over. The engine works ahead of the jacks, so this can be a little in the future. */
  sinceS: number;
  userBits: number;
  /** BGF0 to BGF2 as bits 0 to 2, and colour frame as bit 3. */
  flags: number;
}

export const GROUP_FLAGS_MASK = 7;
export const COLOUR_FRAME_FLAG = 8;

export function emptyTimeline(): Timeline {
  return {
    motion: 'absent',
    atS: 0,
    frame: 0,
    framesPerSecond: 0,
    rate: RATES[25],
    epoch: 0,
    sinceS: 0,
    userBits: 0,
    flags: 0,
  };
}

export function positionAt(timeline: Readonly<Timeline>, timeS: number): number {
  return timeline.frame + (timeS - timeline.atS) * timeline.framesPerSecond;
}

/** The same, but never from before the epoch begins. This is the position to show or to name in a message. */
export function shownPositionAt(timeline: Readonly<Timeline>, timeS: number): number {
  // The hair keeps a position that is whole but for rounding in its own frame.
  return positionAt(timeline, Math.max(timeS, timeline.sinceS)) + 1e-6;
}

/** When a running timeline is at `frame`. */
export function timeOfPosition(timeline: Readonly<Timeline>, frame: number): number {
  return timeline.atS + (frame - timeline.frame) / timeline.framesPerSecond;
}

export function copyTimeline(from: Readonly<Timeline>, into: Timeline): void {
  into.motion = from.motion;
  into.atS = from.atS;
  into.frame = from.frame;
  into.framesPerSecond = from.framesPerSecond;
  into.rate = from.rate;
  into.epoch = from.epoch;
  into.sinceS = from.sinceS;
  into.userBits = from.userBits;
  into.flags = from.flags;
}

/** The numbers that a timeline takes in shared memory. */
export const TIMELINE_SLOTS = 9;

export function packTimeline(timeline: Readonly<Timeline>, slots: Float64Array, at = 0): void {
  slots[at] = MOTIONS.indexOf(timeline.motion);
  slots[at + 1] = timeline.atS;
  slots[at + 2] = timeline.frame;
  slots[at + 3] = timeline.framesPerSecond;
  slots[at + 4] = OUTPUT_RATES.indexOf(timeline.rate);
  slots[at + 5] = timeline.epoch;
  slots[at + 6] = timeline.userBits;
  slots[at + 7] = timeline.flags;
  slots[at + 8] = timeline.sinceS;
}

export function unpackTimeline(slots: Float64Array, into: Timeline, at = 0): Timeline {
  into.motion = MOTIONS[slots[at]];
  into.atS = slots[at + 1];
  into.frame = slots[at + 2];
  into.framesPerSecond = slots[at + 3];
  into.rate = OUTPUT_RATES[slots[at + 4]];
  into.epoch = slots[at + 5];
  into.userBits = slots[at + 6];
  into.flags = slots[at + 7];
  into.sinceS = slots[at + 8];
  return into;
}
