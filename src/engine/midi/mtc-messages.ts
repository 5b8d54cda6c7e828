// The bytes of MIDI Time Code and MIDI Machine Control. Nothing here allocates.
import { writeInt32 } from '../bytes.js';
import { RATE_OF_CODE, rateCodeOf } from '../sync/rates.js';
import { emptyLabel, frameToLabel, isValidLabel, labelToFrame, wrapFrame } from '../timecode/label.js';
import { RATES, type Rate } from '../timecode/rate.js';
import { SYSEX_END, SYSEX_START } from './parser.js';

export const QUARTER_FRAME = 0xf1;
export const ALL_CALL = 0x7f;
export const DIN_BYTE_S = 320e-6;

const REAL_TIME_SYSEX = 0x7f;
/** The first sub-id of a real-time SysEx. */
export const SYSEX_MTC = 0x01;
export const SYSEX_MMC = 0x06;
/** The second, for MTC. */
export const MTC_FULL_FRAME = 0x01;
export const MTC_USER_BITS = 0x02;
export const FULL_FRAME_BYTES = 10;
export const USER_BITS_BYTES = 15;

export const MMC = { extension: 0x00, stop: 0x01, play: 0x02, deferredPlay: 0x03, pause: 0x09, locate: 0x44 } as const;

const RATE_SHIFT = 29;
const scratch = emptyLabel();

/** A time as MTC has it, in one number: the hours byte (with the rate code) on top, then minutes, seconds, frames. */
export function packTime(frame: number, rate: Rate): number {
  const { hours, minutes, seconds, frames } = frameToLabel(wrapFrame(frame, rate), rate, scratch);
  return (rateCodeOf(rate) << RATE_SHIFT) | (hours << 24) | (minutes << 16) | (seconds << 8) | frames;
}

export function rateOfTime(time: number): Rate {
  return RATE_OF_CODE[(time >> RATE_SHIFT) & 3];
}

/**
 * Code 0 is 24 fps, but Ardour leaves the rate out of an MMC locate, whatever it is. So such a time gets the first rate
 * at which it exists, of the one last known, 25 and 30.
 */
export function withLikelyRate(time: number, known: Rate): number {
  if (time >> RATE_SHIFT !== 0) return time;
  const atKnown = time | (rateCodeOf(known) << RATE_SHIFT);
  if (frameOfTime(atKnown) >= 0) return atKnown;
  const at25 = time | (rateCodeOf(RATES[25]) << RATE_SHIFT);
  return frameOfTime(at25) >= 0 ? at25 : time | (rateCodeOf(RATES[30]) << RATE_SHIFT);
}

/** The frame that a packed time names, or -1 if there is none. Spare and flag bits are ignored. */
export function frameOfTime(time: number): number {
  scratch.hours = (time >> 24) & 0x1f;
  scratch.minutes = (time >> 16) & 0x3f;
  scratch.seconds = (time >> 8) & 0x3f;
  scratch.frames = time & 0x1f;
  const rate = rateOfTime(time);
  return isValidLabel(scratch, rate) ? labelToFrame(scratch, rate) : -1;
}

/** The first sub-id of a real-time SysEx message, or -1 for any other message. */
export function realTimeSysExKind(bytes: Uint8Array, length: number): number {
  return length >= 6 && bytes[0] === SYSEX_START && bytes[1] === REAL_TIME_SYSEX ? bytes[3] : -1;
}

function writeHeader(bytes: Uint8Array, deviceId: number, kind: number, detail: number): number {
  bytes[0] = SYSEX_START;
  bytes[1] = REAL_TIME_SYSEX;
  bytes[2] = deviceId;
  bytes[3] = kind;
  bytes[4] = detail;
  return 5;
}

function writeEnd(bytes: Uint8Array, at: number): number {
  bytes[at] = SYSEX_END;
  return at + 1;
}

// Each of these returns the message's length.

export function writeQuarterFrame(bytes: Uint8Array, time: number, piece: number): number {
  bytes[0] = QUARTER_FRAME;
  bytes[1] = (piece << 4) | ((time >> (4 * piece)) & 15);
  return 2;
}

export function writeFullFrame(bytes: Uint8Array, time: number): number {
  return writeEnd(bytes, writeInt32(bytes, writeHeader(bytes, ALL_CALL, SYSEX_MTC, MTC_FULL_FRAME), time));
}

/** MTC carries BGF0 and BGF2, but not BGF1. */
export function writeUserBits(bytes: Uint8Array, userBits: number, groupFlags: number): number {
  const at = writeHeader(bytes, ALL_CALL, SYSEX_MTC, MTC_USER_BITS);
  for (let group = 0; group < 8; group++) bytes[at + group] = (userBits >>> (4 * group)) & 15;
  bytes[at + 8] = (groupFlags & 1) | ((groupFlags >> 1) & 2);
  return writeEnd(bytes, at + 9);
}

export function writeMmcTransport(bytes: Uint8Array, deviceId: number, command: number): number {
  return writeEnd(bytes, writeHeader(bytes, deviceId, SYSEX_MMC, command));
}

export function writeMmcLocate(bytes: Uint8Array, deviceId: number, time: number): number {
  const at = writeHeader(bytes, deviceId, SYSEX_MMC, MMC.locate);
  bytes[at] = 6;
  bytes[at + 1] = 1;
  const subframesAt = writeInt32(bytes, at + 2, time);
  bytes[subframesAt] = 0;
  return writeEnd(bytes, subframesAt + 1);
}
