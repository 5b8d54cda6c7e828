// A show as the wire thread plays it: a few typed arrays, with the messages already encoded.
import type { TempoCurve } from '../music/tempo-curve.js';
import { RATES, type Rate } from '../timecode/rate.js';
import type { SongFrames } from './song-times.js';

export const OSC_TARGETS = 4;
export const CONTACT_COUNT = 4;
/** A pulse's tag has its contact in this many low bits, and its milliseconds above them. */
export const CONTACT_BITS = 8;
/** A sender that has had no turn for this long starts afresh, and never again reads the program that it had. */
export const ABANDONED_S = 2;

/** Messages for one kind of wire. Each is due `seconds` after the frame `anchors`, at `rate`. */
export interface MessageTable {
  readonly rate: Rate;
  readonly anchors: Float64Array;
  readonly seconds: Float64Array;
  /** The messages in time order at each of OUTPUT_RATES; null where that is the table's own order. */
  readonly orders: readonly (Uint32Array | null)[];
  /** An OSC message's target; a pulse's contact and length; a cue's place in the compiled show. */
  readonly tags: Uint32Array;
  /** Message i is `bytes` from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: Uint32Array;
  readonly bytes: Uint8Array;
  readonly longest: number;
}

export interface ClockTable {
  readonly songs: SongFrames;
  /** The tempo curves, end to end. Song i has the sections from `offsets[i]` up to `offsets[i + 1]`, perhaps none. */
  readonly curves: TempoCurve;
  readonly offsets: Uint32Array;
}

export type TableName = 'midi' | 'osc' | 'pulses' | 'cues';

/** `cues` has an empty message for each cue, for the log. */
export interface CueProgram extends Readonly<Record<TableName, MessageTable>> {
  readonly revision: number;
  /** One number: when a sender last had this program. It tells another thread when the memory may be used again. */
  readonly usedS: Float64Array;
  readonly clock: ClockTable;
}

/** What the senders of one player share, and look at on each turn. */
export interface Playbook {
  program: CueProgram;
  armed: boolean;
  cueDelayMs: number;
  clockDelayMs: number;
  clockMuted: boolean;
}

const rate = RATES[25];
const none = new Float64Array(0);
const [tags, offsets, bytes] = [new Uint32Array(0), new Uint32Array(1), new Uint8Array(0)];
const table: MessageTable = { rate, anchors: none, seconds: none, orders: [], tags, offsets, bytes, longest: 0 };

export const EMPTY_PROGRAM: CueProgram = {
  revision: 0,
  usedS: new Float64Array(1),
  midi: table,
  osc: table,
  pulses: table,
  cues: table,
  clock: {
    songs: { rate, starts: none, ends: none, zeros: none },
    offsets,
    curves: { seconds: none, quarters: none, quartersPerSecond: none, growth: none, source: tags },
  },
};

/** Null for a song without a tempo map. */
export function curveOfSong({ curves, offsets }: ClockTable, song: number): TempoCurve | null {
  const [from, to] = [offsets[song], offsets[song + 1]];
  if (from === to) return null;
  return {
    seconds: curves.seconds.subarray(from, to),
    quarters: curves.quarters.subarray(from, to),
    quartersPerSecond: curves.quartersPerSecond.subarray(from, to),
    growth: curves.growth.subarray(from, to),
    source: curves.source.subarray(from, to),
  };
}
