// A VITC line as a row of pixels, and back.
import { InputError } from '../errors.js';
import { GROUP_BITS, LINE_BITS, unpackLine, type VitcWord } from './line.js';

/** Digital VITC has 7.5 pixels to a bit in a row of 720. The six spare bits are the margins. */
const BITS_IN_WIDTH = 96;
/** Analogue captures and cropped or padded pictures differ a little; a bare line has no margins at all. */
const OTHER_BITS_IN_WIDTH = [90, 93, 99, 102];
const MIN_CONTRAST = 0.15;

/** In a narrow picture, bits that straddle pixels would blur together. */
const bitPixelsOf = (width: number): number => (width < 2 * BITS_IN_WIDTH ? 1 : width / BITS_IN_WIDTH);

/** Levels from 0 (black) to 1 (white). A pixel that an edge crosses is grey in proportion. */
export function drawRow(bits: Uint8Array, width: number): Float32Array {
  if (width < LINE_BITS) throw new InputError(`VITC needs a picture at least ${LINE_BITS} pixels wide, not ${width}`);
  const row = new Float32Array(width);
  const bitPixels = bitPixelsOf(width);
  const margin = Math.floor((width - LINE_BITS * bitPixels) / 2);
  bits.forEach((bit, index) => {
    const [from, to] = [margin + index * bitPixels, margin + (index + 1) * bitPixels];
    for (let x = Math.floor(from); bit && x < to; x++) row[x] += Math.min(to, x + 1) - Math.max(from, x);
  });
  return row;
}

function fallingEdges(row: Float32Array, threshold: number): number[] {
  const edges: number[] = [];
  for (let x = 1; x < row.length; x++) {
    if (row[x - 1] > threshold && row[x] <= threshold)
      edges.push(x - 0.5 + (row[x - 1] - threshold) / (row[x - 1] - row[x]));
  }
  return edges;
}

/** Each group is timed from the edge between its own two sync bits, so an error in the bit width cannot add up. */
function sliceBits(
  row: Float32Array,
  threshold: number,
  edges: number[],
  firstSync: number,
  bitPixels: number,
): Uint8Array | undefined {
  const bits = new Uint8Array(LINE_BITS);
  let expected = firstSync;
  for (let group = 0; group < LINE_BITS; group += GROUP_BITS) {
    const sync = edges.find((edge) => Math.abs(edge - expected) < 0.6 * bitPixels);
    if (sync === undefined) return undefined;
    for (let bit = 0; bit < GROUP_BITS; bit++)
      bits[group + bit] = Number(row[Math.floor(sync + (bit - 0.5) * bitPixels)] > threshold);
    expected = sync + GROUP_BITS * bitPixels;
  }
  return bits;
}

/** Reads a row of levels from 0 to 1. `base` is the labels in a second, which decides where the flags are. */
export function readRow(row: Float32Array, base: number): VitcWord | undefined {
  let [darkest, brightest] = [1, 0];
  for (const level of row) {
    darkest = Math.min(darkest, level);
    brightest = Math.max(brightest, level);
  }
  if (brightest - darkest < MIN_CONTRAST) return undefined;
  const threshold = (darkest + brightest) / 2;
  const edges = fallingEdges(row, threshold);
  for (const firstSync of edges.slice(0, 3)) {
    for (const bitPixels of [bitPixelsOf(row.length), ...OTHER_BITS_IN_WIDTH.map((bits) => row.length / bits)]) {
      const bits = sliceBits(row, threshold, edges, firstSync, bitPixels);
      const word = bits && unpackLine(bits, base);
      if (word) return word;
    }
  }
  return undefined;
}
