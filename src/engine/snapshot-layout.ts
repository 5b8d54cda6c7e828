// Where each number of the engine's state lies in a snapshot. NaN stands for "none".
import { INPUT_NAMES } from './sync/inputs.js';
import { TIMELINE_SLOTS } from './sync/timeline.js';

/** The output's timeline comes first, then the line in the source's counting, then these. */
export const SOURCE_LINE_AT: number = TIMELINE_SLOTS;
export const BOX_AT: number = 2 * TIMELINE_SLOTS;
export const BOX = {
  state: 0,
  generating: 1,
  input: 2,
  lost: 3,
  heardS: 4,
  freewheelS: 5,
  phaseErrorS: 6,
  shiftFrames: 7,
  inputS: 8,
  horizonS: 9,
  settingsMark: 10,
  rateSettled: 11,
} as const;

/** Each input has these, then its own line. */
export const INPUT = {
  state: 0,
  measuredFps: 1,
  jitterS: 2,
  disagrees: 3,
  peak: 4,
  signalToNoiseDb: 5,
  dropouts: 6,
  jumps: 7,
  repeats: 8,
  strays: 9,
  line: 10,
} as const;

const INPUTS_AT = BOX_AT + Object.keys(BOX).length;

export function inputAt(input: number): number {
  return INPUTS_AT + input * (INPUT.line + TIMELINE_SLOTS);
}

export const SNAPSHOT_SLOTS: number = inputAt(INPUT_NAMES.length);
