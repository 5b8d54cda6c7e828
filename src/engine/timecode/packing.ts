// The time word of OpenEXR, DPX and SMPTE ST 12: packed BCD, with flags in the spare bits.
import { InputError, quote } from '../errors.js';
import { checkedFrame } from './checked-label.js';
import { type RateLike, toRate, withDrop } from './rate.js';
import { Timecode } from './timecode.js';

export type Packing = 'tv60' | 'tv50' | 'film24';

export interface PackedFlags {
  colourFrame: boolean;
  fieldPhase: boolean;
  /** BGF0, BGF1 and BGF2 as bits 0 to 2. */
  groupFlags: number;
}

/** The bit of each flag; one that a packing loses has none. */
const FLAG_BITS: Record<Packing, { drop?: number; colour?: number; phase: number; groups: number[] }> = {
  tv60: { drop: 6, colour: 7, phase: 15, groups: [23, 30, 31] },
  tv50: { colour: 7, phase: 31, groups: [15, 30, 23] },
  film24: { phase: 15, groups: [23, 30, 31] },
};
const DIGIT_BITS = 0x3f7f_7f3f;

function flagBitsOf(packing: Packing): (typeof FLAG_BITS)[Packing] {
  if (Object.hasOwn(FLAG_BITS, packing)) return FLAG_BITS[packing];
  throw new InputError(`${quote(String(packing))} is not a packing; use tv60, tv50 or film24`);
}

/** The unsigned 32-bit time word. Files use `tv60` whatever their rate. */
export function packTimecode(time: Timecode, flags: Partial<PackedFlags> = {}, packing: Packing = 'tv60'): number {
  const { negative, hours, frames } = time.parts;
  if (negative || hours > 23 || frames > 29)
    throw new InputError(`${time} cannot be packed: hours run from 0 to 23 and frames to 29`);
  const bits = flagBitsOf(packing);
  const flag = (bit: number | undefined, on: unknown): number => (on && bit !== undefined ? 1 << bit : 0);
  const groups = bits.groups.reduce((word, bit, i) => word | flag(bit, ((flags.groupFlags ?? 0) >> i) & 1), 0);
  const others =
    flag(bits.drop, time.rate.drop) | flag(bits.colour, flags.colourFrame) | flag(bits.phase, flags.fieldPhase);
  return (Number(time.format('bcd')) | groups | others) >>> 0;
}

/** The word's drop flag decides between 29.97 and 29.97df, whichever of them `rate` is. */
export function unpackTimecode(
  word: number,
  rate: RateLike,
  packing: Packing = 'tv60',
): PackedFlags & { timecode: Timecode } {
  const bits = flagBitsOf(packing);
  const flag = (bit: number | undefined): boolean => bit !== undefined && ((word >>> bit) & 1) === 1;
  const digits = (word & DIGIT_BITS).toString(16).padStart(8, '0');
  const [hours, minutes, seconds, frames] = (digits.match(/../g) ?? []).map(Number);
  if (/\D/.test(digits) || hours > 23 || frames > 29)
    throw new InputError(`0x${(word >>> 0).toString(16)} is not a packed timecode`);
  const counted = bits.drop === undefined ? toRate(rate) : withDrop(toRate(rate), flag(bits.drop));
  return {
    timecode: Timecode.fromFrames(checkedFrame({ hours, minutes, seconds, frames }, counted), counted),
    colourFrame: flag(bits.colour),
    fieldPhase: flag(bits.phase),
    groupFlags: bits.groups.reduce((flags, bit, i) => flags | (Number(flag(bit)) << i), 0),
  };
}
