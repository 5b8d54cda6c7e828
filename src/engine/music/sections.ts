// What a tempo map is made from: plain data, as it is stored in a show.
import { InputError } from '../errors.js';
import type { Meter } from './position.js';

/** Locked to audio time by `seconds`, or to music by `quarters` from 1:1:0. The first section has neither. */
export interface TempoSection {
  /** Notes of `noteType` a minute. */
  readonly bpm: number;
  /** 4, a quarter, unless given. A dotted quarter is 8/3. */
  readonly noteType?: number;
  /** Changes exponentially in time, to reach the next section's tempo. */
  readonly ramp?: boolean;
  readonly seconds?: number;
  readonly quarters?: number;
}

/**
 * Locked to music by `bar` or `quarters`, or to audio time by `seconds`. The first section has none of them.
 * A meter always starts a bar, and so may cut the bar before it short.
 */
export interface MeterSection extends Meter {
  readonly bar?: number;
  readonly quarters?: number;
  readonly seconds?: number;
}

export interface TempoMapData {
  /** When 1:1:0 falls. The first tempo and the first meter are both locked to this time. */
  readonly startSeconds: number;
  readonly tempos: readonly TempoSection[];
  readonly meters: readonly MeterSection[];
}

export const MIN_BPM = 0.01;
/** The fastest that a MIDI file can state. */
export const MAX_BPM = 60_000_000;
const METER_NOTE_TYPES = [1, 2, 4, 8, 16, 32, 64, 128, 256];

function inRange(value: unknown, least: number, most: number): boolean {
  return typeof value === 'number' && value >= least && value <= most;
}

function lockFault({ bar, quarters, seconds }: Partial<MeterSection>, isFirst: boolean): string | undefined {
  const locks = [bar, quarters, seconds].filter((lock) => lock !== undefined).length;
  if (isFirst) return locks ? 'the first section lies at startSeconds, and takes no place of its own' : undefined;
  if (locks !== 1) return 'it needs exactly one place: seconds, quarters or (for a meter) bar';
  if (bar !== undefined && !(Number.isInteger(bar) && inRange(bar, 1, 1e7))) return 'bar is a whole number from 1';
  if (quarters !== undefined && !inRange(quarters, 0, 1e9)) return 'quarters is a number from 0';
  if (seconds !== undefined && !inRange(seconds, -1e9, 1e9)) return 'seconds is a number';
  return undefined;
}

function tempoFault(tempo: TempoSection): string | undefined {
  if (!inRange(tempo.bpm, MIN_BPM, MAX_BPM)) return `bpm is a number from ${MIN_BPM} to ${MAX_BPM}`;
  if (!inRange(tempo.noteType ?? 4, 0.25, 256)) return 'noteType is a number from 0.25 to 256';
  if (typeof (tempo.ramp ?? false) !== 'boolean') return 'ramp is true or false';
  return 'bar' in tempo ? 'a tempo is placed by seconds or quarters, not by bar' : undefined;
}

function meterFault(meter: MeterSection): string | undefined {
  if (!Number.isInteger(meter.beats) || !inRange(meter.beats, 1, 255)) return 'beats is a whole number from 1 to 255';
  return METER_NOTE_TYPES.includes(meter.noteType) ? undefined : `noteType is one of ${METER_NOTE_TYPES.join(', ')}`;
}

function checkEach<Section extends TempoSection | MeterSection>(
  kind: string,
  sections: readonly Section[],
  faultOf: (section: Section) => string | undefined,
): void {
  if (sections.length === 0) throw new InputError(`a tempo map needs at least one ${kind}`);
  sections.forEach((section, i) => {
    const fault = faultOf(section) ?? lockFault(section, i === 0);
    if (fault) throw new InputError(`${kind} ${i + 1}: ${fault}`);
  });
}

export function checkSections({ startSeconds, tempos, meters }: TempoMapData): void {
  if (!inRange(startSeconds, -1e9, 1e9)) throw new InputError('startSeconds is a number');
  checkEach('tempo', tempos, tempoFault);
  checkEach('meter', meters, meterFault);
}

/** A section's index in its list, and the value of the lock that places it. */
export interface Placed {
  readonly index: number;
  readonly at: number;
}

/** The sections after the first for which `place` gives a number, in order of it. */
export function placedBy<Section>(
  sections: readonly Section[],
  place: (section: Section) => number | undefined,
): Placed[] {
  const placed: Placed[] = [];
  for (let index = 1; index < sections.length; index++) {
    const at = place(sections[index]);
    if (at !== undefined) placed.push({ index, at });
  }
  return placed.sort((a, b) => a.at - b.at);
}
