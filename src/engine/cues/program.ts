// A show as the wire thread plays it: typed arrays and messages that are already encoded, ready for `postMessage`.
import { solveTempos, type TempoCurve } from '../music/tempo-curve.js';
import { RATES, type Rate } from '../timecode/rate.js';
import type { Action } from './actions.js';
import { type CompiledCue, type CompiledShow, compileShow } from './compile.js';
import { encodeMsc, splitMidi } from './midi-messages.js';
import { emptyShow } from './show.js';
import type { SongFrames } from './song-times.js';

/** Messages for one kind of wire, in time order. Each is due `seconds` after the frame `anchors`, at `rate`. */
export interface MessageTable {
  readonly revision: number;
  readonly rate: Rate;
  readonly anchors: Float64Array;
  readonly seconds: Float64Array;
  /** An OSC message's target; a pulse's contact and length; a cue's place in the compiled show. */
  readonly tags: Uint32Array;
  /** Message i is `bytes` from `offsets[i]` up to `offsets[i + 1]`. */
  readonly offsets: Uint32Array;
  readonly bytes: Uint8Array;
  readonly longest: number;
}

export interface ClockTable {
  readonly songs: SongFrames;
  /** Null for a song without a tempo map. */
  readonly curves: readonly (TempoCurve | null)[];
}

export interface CueProgram {
  readonly midi: MessageTable;
  readonly osc: MessageTable;
  readonly pulses: MessageTable;
  /** An empty message for each cue, for the log. */
  readonly cues: MessageTable;
  readonly clock: ClockTable;
}

export type OscEncoder = (action: Extract<Action, { type: 'osc' }>) => ArrayLike<number>;

/** A pulse's tag has its contact in this many low bits, and its milliseconds above them. */
export const CONTACT_BITS = 8;

interface Message {
  readonly cue: CompiledCue;
  readonly tag: number;
  readonly bytes: ArrayLike<number>;
}

function tableOf(messages: readonly Message[], rate: Rate, revision: number): MessageTable {
  const offsets = new Uint32Array(messages.length + 1);
  for (const [i, { bytes }] of messages.entries()) offsets[i + 1] = offsets[i] + bytes.length;
  const bytes = new Uint8Array(offsets[messages.length]);
  for (const [i, message] of messages.entries()) bytes.set(message.bytes, offsets[i]);
  return {
    revision,
    rate,
    anchors: Float64Array.from(messages, ({ cue }) => cue.anchor),
    seconds: Float64Array.from(messages, ({ cue }) => cue.seconds),
    tags: Uint32Array.from(messages, ({ tag }) => tag),
    offsets,
    bytes,
    longest: messages.reduce((longest, message) => Math.max(longest, message.bytes.length), 0),
  };
}

/** `revision` comes back in each record of a cue that fired, to say which compiled show its index is for. */
export function assembleProgram(compiled: CompiledShow, revision: number, encodeOsc: OscEncoder): CueProgram {
  const [midi, osc, pulses, cues]: Message[][] = [[], [], [], []];
  for (const [index, cue] of compiled.cues.entries()) {
    cues.push({ cue, tag: index, bytes: [] });
    for (const action of cue.cue.actions) {
      if (action.type === 'midi') midi.push(...splitMidi(action.bytes).map((bytes) => ({ cue, tag: 0, bytes })));
      else if (action.type === 'msc') midi.push({ cue, tag: 0, bytes: encodeMsc(action) });
      else if (action.type === 'osc') osc.push({ cue, tag: action.target, bytes: encodeOsc(action) });
      else pulses.push({ cue, tag: (action.ms << CONTACT_BITS) | action.contact, bytes: [] });
    }
  }
  const table = (messages: Message[]): MessageTable => tableOf(messages, compiled.songFrames.rate, revision);
  const curves = compiled.songs.map(({ tempoMap: map }) => map && solveTempos(map.tempos, map.startSeconds));
  const clock = { songs: compiled.songFrames, curves };
  return { midi: table(midi), osc: table(osc), pulses: table(pulses), cues: table(cues), clock };
}

export const EMPTY_PROGRAM: CueProgram = assembleProgram(compileShow(emptyShow(RATES[25])), 0, () => []);
