// The 80 bits of an LTC frame, held as ten bytes that are each sent low bit first.
import type { Label } from '../timecode/label.js';

export const WORD_BITS = 80;
export const WORD_BYTES = 10;
/** Bits 64 to 79, bit 64 lowest. */
export const SYNC_WORD = 0xbffc;

/** The polarity bit is bit 27, or bit 59 at 25 fps. This is its place in its byte. */
export const POLARITY_BIT = 0x08;
const polarityByte = (base: number): number => (base === 25 ? 7 : 3);

/** What one LTC word says. */
export interface LtcWord extends Label {
  drop: boolean;
  colourFrame: boolean;
  /** Unsigned, with group 1 in the lowest four bits. */
  userBits: number;
  /** Bits 27, 43, 58 and 59 as bits 0 to 3. Their meaning depends on the rate; see `groupFlagsOf`. */
  flagBits: number;
}

export function emptyWord(): LtcWord {
  return { hours: 0, minutes: 0, seconds: 0, frames: 0, drop: false, colourFrame: false, userBits: 0, flagBits: 0 };
}

/** The binary group flags BGF0, BGF1 and BGF2 as bits 0 to 2. At 25 fps they sit in other bits of the word. */
export function groupFlagsOf(flagBits: number, base: number): number {
  return base === 25 ? (flagBits & 1) | ((flagBits >> 1) & 2) | ((flagBits << 1) & 4) : flagBits >> 1;
}

/** The reverse of `groupFlagsOf`, with the polarity bit clear. */
export function flagBitsOf(groupFlags: number, base: number): number {
  return base === 25 ? (groupFlags & 1) | ((groupFlags & 2) << 1) | ((groupFlags & 4) >> 1) : (groupFlags & 7) << 1;
}

function putDigits(bytes: Uint8Array, index: number, value: number, flags: number): void {
  bytes[index] = value % 10;
  bytes[index + 1] = Math.floor(value / 10) | flags;
}

export function packWord(word: Readonly<LtcWord>, bytes: Uint8Array): void {
  putDigits(bytes, 0, word.frames, (word.drop ? 4 : 0) | (word.colourFrame ? 8 : 0));
  putDigits(bytes, 2, word.seconds, (word.flagBits & 1) << 3);
  putDigits(bytes, 4, word.minutes, (word.flagBits & 2) << 2);
  putDigits(bytes, 6, word.hours, word.flagBits & 12);
  for (let group = 0; group < 8; group++) bytes[group] |= ((word.userBits >>> (4 * group)) & 15) << 4;
  bytes[8] = SYNC_WORD & 0xff;
  bytes[9] = SYNC_WORD >> 8;
}

/** Whether the first `count` bytes hold an odd number of ones, and so leave the signal turned over. */
export function hasOddParity(bytes: Uint8Array, count = WORD_BYTES): boolean {
  let parity = 0;
  for (let i = 0; i < count; i++) parity ^= bytes[i];
  parity ^= parity >> 4;
  parity ^= parity >> 2;
  return ((parity ^ (parity >> 1)) & 1) === 1;
}

/** Sets the polarity bit so that the count of zeros is even, and every frame opens with the same edge. */
export function correctPolarity(bytes: Uint8Array, base: number): void {
  if (hasOddParity(bytes)) bytes[polarityByte(base)] ^= POLARITY_BIT;
}

export function clearPolarity(bytes: Uint8Array, base: number): void {
  bytes[polarityByte(base)] &= ~POLARITY_BIT;
}

/** Reads the first eight bytes. Returns false if a units digit is not decimal; ranges are for the caller to judge. */
export function unpackWord(bytes: Uint8Array, into: LtcWord): boolean {
  into.frames = (bytes[0] & 15) + 10 * (bytes[1] & 3);
  into.seconds = (bytes[2] & 15) + 10 * (bytes[3] & 7);
  into.minutes = (bytes[4] & 15) + 10 * (bytes[5] & 7);
  into.hours = (bytes[6] & 15) + 10 * (bytes[7] & 3);
  into.drop = (bytes[1] & 4) !== 0;
  into.colourFrame = (bytes[1] & 8) !== 0;
  into.flagBits = ((bytes[3] >> 3) & 1) | ((bytes[5] >> 2) & 2) | (bytes[7] & 12);
  let userBits = 0;
  for (let group = 0; group < 8; group++) userBits |= (bytes[group] >> 4) << (4 * group);
  into.userBits = userBits >>> 0;
  return (bytes[0] & 15) < 10 && (bytes[2] & 15) < 10 && (bytes[4] & 15) < 10 && (bytes[6] & 15) < 10;
}

/** Eight lowercase hex digits, group 8 first. */
export function formatUserBits(userBits: number): string {
  return (userBits >>> 0).toString(16).padStart(8, '0');
}
