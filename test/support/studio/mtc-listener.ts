import { formatLabel } from '../../../src/engine/timecode/label.js';
import type { Sent } from './sent.js';

const BASES = [24, 25, 30, 30];

function sentOf([hours, minutes, seconds, frames]: number[], atS: number, reverse = false): Sent {
  const label = { hours: hours & 31, minutes, seconds, frames };
  const drop = hours >> 5 === 2;
  return { atS, label, drop, reverse, base: BASES[hours >> 5], timecode: formatLabel(label, drop) };
}

/** Reads the box's MTC as a desk would: whole sequences only, each at the time of its piece 0. */
export class MtcListener {
  readonly fullFrames: Sent[] = [];
  readonly others: { atS: number; bytes: number[] }[] = [];
  readonly sequences: Sent[] = [];
  onSequence = (sequence: Sent) => void this.sequences.push(sequence);
  lastQuarterS = -Infinity;
  /** For a wire that can lose whole sequences: pieces further apart than this are not put together. */
  maxGapS = Infinity;
  private readonly nibbles = new Uint8Array(8);
  private firstPieceS = 0;
  private lastPiece = -9;
  private way = 0;
  private run = 0;

  hear(bytes: Uint8Array, length: number, atS: number) {
    if (bytes[0] === 0xf1) this.hearPiece(bytes[1] >> 4, bytes[1] & 15, atS);
    else if (length === 10 && bytes[3] === 1) this.fullFrames.push(sentOf([...bytes.subarray(5, 9)], atS));
    else this.others.push({ atS, bytes: [...bytes.subarray(0, length)] });
  }

  private hearPiece(piece: number, nibble: number, atS: number) {
    const way = piece - this.lastPiece;
    this.run = Math.abs(way) !== 1 || atS - this.lastQuarterS > this.maxGapS ? 1 : way === this.way ? this.run + 1 : 2;
    this.way = way;
    this.lastPiece = piece;
    this.lastQuarterS = atS;
    this.nibbles[piece] = nibble;
    if (piece === 0) this.firstPieceS = atS;
    if (this.run !== 8) return;
    const byte = (at: number) => this.nibbles[at] | (this.nibbles[at + 1] << 4);
    this.onSequence(sentOf([byte(6), byte(4), byte(2), byte(0)], this.firstPieceS, way < 0));
  }
}
