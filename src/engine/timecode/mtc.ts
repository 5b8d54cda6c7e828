// MIDI Time Code for Timecode values, on the box's own codec.
import { InputError } from '../errors.js';
import { MidiInput } from '../midi/midi-input.js';
import {
  FULL_FRAME_BYTES,
  packTime,
  USER_BITS_BYTES,
  writeFullFrame,
  writeQuarterFrame,
  writeUserBits,
} from '../midi/mtc-messages.js';
import type { Observation } from '../sync/observation.js';
import { carrierOf } from './carrier.js';
import { type Rate, type RateLike, toRate } from './rate.js';
import { Timecode } from './timecode.js';

/** A quarter frame has passed `timecode`, a full frame has named it, or MMC has sent a command. */
export type MtcEvent =
  | { kind: 'running'; timecode: Timecode; reverse: boolean; userBits: number }
  | { kind: 'located' | 'mmc-locate'; timecode: Timecode }
  | { kind: 'mmc-play' | 'mmc-stop' };

function packed({ frames, rate }: Timecode): number {
  if (rate.base < 24 || (rate.base > 25 && rate.base < 30)) throw new InputError(`MTC cannot carry ${rate.name} fps`);
  const { base, framesPerLabel } = carrierOf(rate);
  return packTime(Math.floor(frames / framesPerLabel), { ...rate, base });
}

function message(length: number, write: (bytes: Uint8Array) => void): Uint8Array {
  const bytes = new Uint8Array(length);
  write(bytes);
  return bytes;
}

/** The eight messages that spell `time`. Send the first as that frame starts, then one each quarter of a frame. */
export function mtcQuarterFrames(time: Timecode): Uint8Array[] {
  return Array.from({ length: 8 }, (_, piece) => message(2, (bytes) => writeQuarterFrame(bytes, packed(time), piece)));
}

export function mtcFullFrame(time: Timecode): Uint8Array {
  return message(FULL_FRAME_BYTES, (bytes) => writeFullFrame(bytes, packed(time)));
}

export function mtcUserBits(userBits: number, groupFlags = 0): Uint8Array {
  return message(USER_BITS_BYTES, (bytes) => writeUserBits(bytes, userBits, groupFlags));
}

/** Reads MTC and MMC from MIDI bytes. It believes a running time after two sequences that agree, or one after a full frame. */
export class MtcDecoder {
  private readonly input = new MidiInput('mtc-din', (observation) => this.events.push(this.eventOf(observation)));
  private readonly rate: Rate | undefined;
  private events: MtcEvent[] = [];

  /** MTC sends 23.976 as 24, 29.97 as 30 and 50 as 25. Give `rate` to have times that count like it at that rate. */
  constructor({ rate }: { rate?: RateLike } = {}) {
    this.rate = rate === undefined ? undefined : toRate(rate);
  }

  /** Takes any piece of the stream. With the time of its arrival, a pause in the stream is noticed. */
  write(bytes: ArrayLike<number>, atSeconds = 0): MtcEvent[] {
    this.events = [];
    this.input.write({ bytes: Uint8Array.from(bytes), length: bytes.length, atS: atSeconds });
    return this.events;
  }

  private eventOf({ kind, frame, rate, framesPerSecond, userBits }: Readonly<Observation>): MtcEvent {
    if (kind === 'mmc-play' || kind === 'mmc-stop') return { kind };
    const carrier = this.rate && carrierOf(this.rate);
    const timecode =
      carrier?.base === rate.base && carrier.drop === rate.drop
        ? Timecode.fromFrames(frame * carrier.framesPerLabel, this.rate, { round: 'off' })
        : Timecode.fromFrames(frame, rate, { round: 'off' });
    if (kind === 'running') return { kind, timecode, reverse: framesPerSecond < 0, userBits };
    return { kind: kind === 'mmc-locate' ? kind : 'located', timecode };
  }
}
