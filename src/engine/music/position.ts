import { InputError, quote } from '../errors.js';

export const TICKS_PER_QUARTER = 960;
const SUBTICKS_PER_TICK = 240;
export const SUBTICKS_PER_QUARTER = TICKS_PER_QUARTER * SUBTICKS_PER_TICK;

/** `beats` in a bar, each a note of type `noteType` (4 is a quarter, 8 an eighth). */
export interface Meter {
  readonly beats: number;
  readonly noteType: number;
}

export const COMMON_TIME: Meter = Object.freeze({ beats: 4, noteType: 4 });

export function quartersPerBeat(meter: Meter): number {
  return 4 / meter.noteType;
}

export function quartersPerBar(meter: Meter): number {
  return meter.beats * quartersPerBeat(meter);
}

/** A place in music. Bars and beats count from 1, ticks and subticks from 0; a count-in has bars 0, -1 and so on. */
export class MusicalPosition {
  constructor(
    readonly bar = 1,
    readonly beat = 1,
    readonly tick = 0,
    readonly subtick = 0,
  ) {
    if (![bar, beat, tick, subtick].every(Number.isSafeInteger)) {
      throw new InputError(`the parts of a musical position are whole numbers, not ${bar}:${beat}:${tick}:${subtick}`);
    }
    Object.freeze(this);
  }

  /** Reads `BAR[:BEAT[:TICK[:SUBTICK]]]`; `|` may stand for `:`. Parts past their range are kept: see `normalize`. */
  static parse(text: string): MusicalPosition {
    const parts = text.split(/[:|]/).map((part) => part.trim());
    const wellFormed = parts.length <= 4 && parts.every((part, i) => (i ? /^\d{1,7}$/ : /^-?\d{1,7}$/).test(part));
    if (!wellFormed) throw new InputError(`${quote(text)} is not a musical position; write it as BAR:BEAT:TICK`);
    const [bar, beat, tick, subtick] = parts.map(Number);
    if (beat === 0) throw new InputError(`${quote(text)} is not a musical position: beats count from 1`);
    return new MusicalPosition(bar, beat, tick, subtick);
  }

  /** Carries and borrows until each part is in range. */
  normalize(meter: Meter = COMMON_TIME): MusicalPosition {
    return positionInBar(this.bar, subticksIntoBar(this, meter), meter);
  }

  /** Moves by any of the four parts, each of either sign. */
  add(
    { bars = 0, beats = 0, ticks = 0, subticks = 0 }: Partial<Record<'bars' | 'beats' | 'ticks' | 'subticks', number>>,
    meter: Meter = COMMON_TIME,
  ): MusicalPosition {
    const moved = new MusicalPosition(this.bar + bars, this.beat + beats, this.tick + ticks, this.subtick + subticks);
    return moved.normalize(meter);
  }

  /** -1, 0 or 1, part by part: normalize both first if they may be out of range. */
  compare(other: MusicalPosition): number {
    return Math.sign(
      this.bar - other.bar || this.beat - other.beat || this.tick - other.tick || this.subtick - other.subtick,
    );
  }

  equals(other: MusicalPosition): boolean {
    return this.compare(other) === 0;
  }

  /** `BAR:BEAT:TICK`, and `:SUBTICK` unless that is zero. */
  toShortString(): string {
    return this.subtick === 0 ? `${this.bar}:${this.beat}:${this.tick}` : this.toString();
  }

  toString(): string {
    return `${this.bar}:${this.beat}:${this.tick}:${this.subtick}`;
  }
}

/** The position that lies a whole number of `subticks`, of either sign, from the start of `bar`. */
export function positionInBar(bar: number, subticks: number, meter: Meter): MusicalPosition {
  const perBeat = quartersPerBeat(meter) * SUBTICKS_PER_QUARTER;
  const beats = Math.floor(subticks / perBeat);
  const bars = Math.floor(beats / meter.beats);
  const rest = subticks - beats * perBeat;
  const tick = Math.floor(rest / SUBTICKS_PER_TICK);
  return new MusicalPosition(bar + bars, beats - bars * meter.beats + 1, tick, rest % SUBTICKS_PER_TICK);
}

export function subticksIntoBar({ beat, tick, subtick }: MusicalPosition, meter: Meter): number {
  return (beat - 1) * quartersPerBeat(meter) * SUBTICKS_PER_QUARTER + tick * SUBTICKS_PER_TICK + subtick;
}
