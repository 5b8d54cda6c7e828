// The 90 bits of a VITC line: nine groups of "1 0" and a byte, low bit first. The first eight bytes are LTC's.
import { emptyWord, flagBitsOf, groupFlagsOf, type LtcWord, packWord, unpackWord, WORD_BYTES } from '../ltc/word.js';
import { isValidLabel, type Label } from '../timecode/label.js';

export const LINE_BITS = 90;
export const GROUP_BITS = 10;
const GROUPS = 9;
const CRC_START = 82;

/** What one VITC line says. */
export interface VitcWord extends Label {
  drop: boolean;
  colourFrame: boolean;
  userBits: number;
  /** BGF0, BGF1 and BGF2 as bits 0 to 2. */
  groupFlags: number;
  /** Set on the second field, and above 30 fps on the second frame of a pair. */
  fieldMark: boolean;
}

/** The field mark stands where LTC has its polarity bit. */
const fieldMarkBit = (base: number): number => (base === 25 ? 8 : 1);

/** With the polynomial x⁸ + 1, a right line has even parity in each set of bits 8 apart. */
function parities(bits: Uint8Array): number {
  return bits.reduce((sum, bit, index) => sum ^ (bit << (index % 8)), 0);
}

/** One 0 or 1 for each bit. `base` is the labels in a second. */
export function packLine(word: VitcWord, base: number): Uint8Array {
  const bytes = new Uint8Array(WORD_BYTES);
  packWord({ ...word, flagBits: flagBitsOf(word.groupFlags, base) | (word.fieldMark ? fieldMarkBit(base) : 0) }, bytes);
  bytes[GROUPS - 1] = 0;
  const bits = Uint8Array.from({ length: LINE_BITS }, (_, index) => {
    const group = (bytes[Math.floor(index / GROUP_BITS)] << 2) | 1;
    return (group >> (index % GROUP_BITS)) & 1;
  });
  const odd = parities(bits);
  for (let index = CRC_START; index < LINE_BITS; index++) bits[index] = (odd >> (index % 8)) & 1;
  return bits;
}

/** The nine bytes of a line, its CRC last. */
export function bytesOfLine(bits: Uint8Array): Uint8Array {
  return Uint8Array.from({ length: GROUPS }, (_, group) =>
    bits.subarray(group * GROUP_BITS + 2, (group + 1) * GROUP_BITS).reduceRight((byte, bit) => 2 * byte + bit, 0),
  );
}

/** Undefined unless the sync bits, the CRC and the digits are all right. */
export function unpackLine(bits: Uint8Array, base: number): VitcWord | undefined {
  for (let index = 0; index < LINE_BITS; index += GROUP_BITS) if (!bits[index] || bits[index + 1]) return undefined;
  const word: LtcWord = emptyWord();
  if (parities(bits) !== 0 || !unpackWord(bytesOfLine(bits), word)) return undefined;
  if (!isValidLabel(word, { base: 30, drop: word.drop })) return undefined;
  const { flagBits, ...carried } = word;
  return { ...carried, groupFlags: groupFlagsOf(flagBits, base), fieldMark: (flagBits & fieldMarkBit(base)) !== 0 };
}
