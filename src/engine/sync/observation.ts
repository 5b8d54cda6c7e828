import { RATES, type Rate } from '../timecode/rate.js';
import { OUTPUT_RATES } from './rates.js';

/**
 * - `running`: the source passed `frame` at `atS`.
 * - `located`: it named `frame` (an MTC full frame, a repeated frame); it stands there unless it goes on running.
 * - `held`: a linked box holds at `frame`.
 * - `mmc-locate`, `mmc-play`, `mmc-stop`: transport commands, which also work the generator. Only the first has a `frame`.
 */
const OBSERVATION_KINDS = ['running', 'located', 'held', 'mmc-locate', 'mmc-play', 'mmc-stop'] as const;

export type ObservationKind = (typeof OBSERVATION_KINDS)[number];

/** What every source gives the engine. The receiver copies what it needs, so a sender reuses one object. */
export interface Observation {
  /** A place in INPUT_NAMES. */
  input: number;
  kind: ObservationKind;
  /** Engine time at the jack, with every known latency taken off. */
  atS: number;
  /** Fractional frames from 00:00:00:00 at `rate`. */
  frame: number;
  /**
   * The source's speed as far as this one observation tells, below zero in reverse. MTC and Art-Net give their
   * nominal speed. The link and the clock give it exactly, and are followed from their first observation.
   */
  framesPerSecond: number;
  /** How it counts. The engine tells 23.976 from 24, and 29.97 from 30, by timing the source. */
  rate: Rate;
  userBits: number;
  /** As in a Timeline. */
  flags: number;
}

export type ObservationSink = (observation: Readonly<Observation>) => void;

export function emptyObservation(input: number): Observation {
  return { input, kind: 'running', atS: 0, frame: 0, framesPerSecond: 0, rate: RATES[25], userBits: 0, flags: 0 };
}

export const OBSERVATION_SLOTS = 8;

export function packObservation(observation: Readonly<Observation>, slots: Float64Array, at = 0): void {
  slots[at] = observation.input;
  slots[at + 1] = OBSERVATION_KINDS.indexOf(observation.kind);
  slots[at + 2] = observation.atS;
  slots[at + 3] = observation.frame;
  slots[at + 4] = observation.framesPerSecond;
  slots[at + 5] = OUTPUT_RATES.indexOf(observation.rate);
  slots[at + 6] = observation.userBits;
  slots[at + 7] = observation.flags;
}

export function unpackObservation(slots: Float64Array, into: Observation, at = 0): Observation {
  into.input = slots[at];
  into.kind = OBSERVATION_KINDS[slots[at + 1]];
  into.atS = slots[at + 2];
  into.frame = slots[at + 3];
  into.framesPerSecond = slots[at + 4];
  into.rate = OUTPUT_RATES[slots[at + 5]];
  into.userBits = slots[at + 6];
  into.flags = slots[at + 7];
  return into;
}
