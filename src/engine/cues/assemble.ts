// Makes a compiled show into a program. All that grows with the show is done here, and none of it on the wire thread.
import { solveTempos, type TempoCurve } from '../music/tempo-curve.js';
import { OUTPUT_RATES } from '../sync/rates.js';
import type { Rate } from '../timecode/rate.js';
import type { Action } from './actions.js';
import type { CompiledCue, CompiledShow } from './compile.js';
import { anchoredFrame } from './labels.js';
import { encodeMsc, splitMidi } from './midi-messages.js';
import { type ClockTable, CONTACT_BITS, type CueProgram, type MessageTable } from './program.js';

export type OscEncoder = (action: Extract<Action, { type: 'osc' }>) => ArrayLike<number>;

interface Message {
  readonly cue: CompiledCue;
  readonly tag: number;
  readonly bytes: ArrayLike<number>;
}

function offsetsOf(parts: readonly ArrayLike<number>[]): Uint32Array {
  const offsets = new Uint32Array(parts.length + 1);
  for (const [i, { length }] of parts.entries()) offsets[i + 1] = offsets[i] + length;
  return offsets;
}

function joined<Whole extends Uint8Array | Uint32Array | Float64Array>(
  Kind: new (length: number) => Whole,
  parts: readonly ArrayLike<number>[],
): Whole {
  const offsets = offsetsOf(parts);
  const whole = new Kind(offsets[parts.length]);
  for (const [i, part] of parts.entries()) whole.set(part, offsets[i]);
  return whole;
}

function orderAt(anchors: Float64Array, seconds: Float64Array, from: Rate, to: Rate): Uint32Array | null {
  const frames = anchors.map((anchor, i) => anchoredFrame(anchor, seconds[i], from, to));
  if (frames.every((frame, i) => i === 0 || frames[i - 1] <= frame)) return null;
  return Uint32Array.from(Array.from(frames.keys()).sort((a, b) => frames[a] - frames[b]));
}

function tableOf(messages: readonly Message[], rate: Rate): MessageTable {
  const anchors = Float64Array.from(messages, ({ cue }) => cue.anchor);
  const seconds = Float64Array.from(messages, ({ cue }) => cue.seconds);
  const bodies = messages.map(({ bytes }) => bytes);
  // Labels keep their order at every rate, so only cues on beats can change places.
  const isFixed = anchors.every((anchor, i) => seconds[i] === 0 && (i === 0 || anchors[i - 1] <= anchor));
  return {
    rate,
    anchors,
    seconds,
    orders: OUTPUT_RATES.map((running) => (isFixed ? null : orderAt(anchors, seconds, rate, running))),
    tags: Uint32Array.from(messages, ({ tag }) => tag),
    offsets: offsetsOf(bodies),
    bytes: joined(Uint8Array, bodies),
    longest: bodies.reduce((longest, { length }) => Math.max(longest, length), 0),
  };
}

function clockTableOf({ songs, songFrames }: CompiledShow): ClockTable {
  const curves = songs.map(({ tempoMap: map }) => map && solveTempos(map.tempos, map.startSeconds));
  const column = (key: keyof TempoCurve): ArrayLike<number>[] => curves.map((curve) => curve?.[key] ?? []);
  return {
    songs: songFrames,
    offsets: offsetsOf(column('seconds')),
    curves: {
      seconds: joined(Float64Array, column('seconds')),
      quarters: joined(Float64Array, column('quarters')),
      quartersPerSecond: joined(Float64Array, column('quartersPerSecond')),
      growth: joined(Float64Array, column('growth')),
      source: joined(Uint32Array, column('source')),
    },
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
  const table = (messages: Message[]): MessageTable => tableOf(messages, compiled.songFrames.rate);
  return {
    revision,
    usedS: Float64Array.of(Number.NEGATIVE_INFINITY),
    midi: table(midi),
    osc: table(osc),
    pulses: table(pulses),
    cues: table(cues),
    clock: clockTableOf(compiled),
  };
}
