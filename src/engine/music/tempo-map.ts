import { InputError } from '../errors.js';
import { BarGrid, type SnapDirection } from './bar-grid.js';
import { COMMON_TIME, type Meter, MusicalPosition } from './position.js';
import { sectionAt } from './search.js';
import {
  checkSections,
  MAX_BPM,
  type MeterSection,
  MIN_BPM,
  type TempoMapData,
  type TempoSection,
} from './sections.js';
import { quartersAt, quartersPerSecondAt, secondsAt, solveTempos, type TempoCurve } from './tempo-curve.js';

const DRAG_TOLERANCE_SECONDS = 1e-9;
const DRAG_MAX_STEPS = 60;

function positionOf(position: MusicalPosition | string): MusicalPosition {
  return typeof position === 'string' ? MusicalPosition.parse(position) : position;
}

function samePlace(a: Partial<MeterSection>, b: Partial<MeterSection>): boolean {
  return a.bar === b.bar && a.quarters === b.quarters && a.seconds === b.seconds;
}

function put<Section extends TempoSection | MeterSection>(sections: readonly Section[], section: Section): Section[] {
  const index = sections.findIndex((other) => samePlace(other, section));
  return index < 0 ? [...sections, section] : sections.with(index, section);
}

function remove<Section>(sections: readonly Section[], index: number): Section[] {
  if (index < 1 || !(index in sections)) throw new InputError(`there is no section ${index} that can be removed`);
  return sections.toSpliced(index, 1);
}

/**
 * Tempos and meters, and the conversions through them. Time is in seconds; music is in quarter notes from 1:1:0.
 * It is immutable: an edit returns a new map, in which every section has kept its lock.
 */
export class TempoMap implements TempoMapData {
  readonly startSeconds: number;
  readonly tempos: readonly TempoSection[];
  readonly meters: readonly MeterSection[];
  private readonly curve: TempoCurve;
  private readonly grid: BarGrid;

  constructor({ startSeconds = 0, tempos = [{ bpm: 120 }], meters = [COMMON_TIME] }: Partial<TempoMapData> = {}) {
    this.startSeconds = startSeconds;
    this.tempos = Object.freeze([...tempos]);
    this.meters = Object.freeze([...meters]);
    checkSections(this);
    this.curve = solveTempos(tempos, startSeconds);
    this.grid = new BarGrid(meters, this.curve);
  }

  toJSON(): TempoMapData {
    return { startSeconds: this.startSeconds, tempos: this.tempos, meters: this.meters };
  }

  secondsToQuarters(seconds: number): number {
    return quartersAt(this.curve, seconds);
  }

  quartersToSeconds(quarters: number): number {
    return secondsAt(this.curve, quarters);
  }

  positionToQuarters(position: MusicalPosition | string): number {
    return this.grid.positionToQuarters(positionOf(position));
  }

  /** To the nearest subtick. */
  quartersToPosition(quarters: number): MusicalPosition {
    return this.grid.quartersToPosition(quarters);
  }

  positionToSeconds(position: MusicalPosition | string): number {
    return this.quartersToSeconds(this.positionToQuarters(position));
  }

  secondsToPosition(seconds: number): MusicalPosition {
    return this.quartersToPosition(this.secondsToQuarters(seconds));
  }

  /** Beats of the meters in force, counted from 0 at 1:1:0, and negative before it. */
  quartersToBeats(quarters: number): number {
    return this.grid.quartersToBeats(quarters);
  }

  beatsToQuarters(beats: number): number {
    return this.grid.beatsToQuarters(beats);
  }

  samplesToQuarters(samples: number, sampleRateHz: number): number {
    return this.secondsToQuarters(samples / sampleRateHz);
  }

  quartersToSamples(quarters: number, sampleRateHz: number): number {
    return Math.round(this.quartersToSeconds(quarters) * sampleRateHz);
  }

  /** A length, rounded once rather than at each end. */
  samplesBetween(fromQuarters: number, toQuarters: number, sampleRateHz: number): number {
    return Math.round((this.quartersToSeconds(toQuarters) - this.quartersToSeconds(fromQuarters)) * sampleRateHz);
  }

  /** The tempo at an instant, in the note type of its section. */
  tempoAt(seconds: number): { bpm: number; noteType: number } {
    const i = sectionAt(this.curve.seconds, seconds);
    const { bpm, noteType = 4 } = this.tempos[this.curve.source[i]];
    return { bpm: bpm * (quartersPerSecondAt(this.curve, seconds) / this.curve.quartersPerSecond[i]), noteType };
  }

  /** When a tempo, in quarters a minute, is first in force from 1:1:0 on; undefined if it never is. */
  secondsAtTempo(quartersPerMinute: number): number | undefined {
    const { seconds, quartersPerSecond, growth } = this.curve;
    for (let i = 0; i < seconds.length; i++) {
      const change = Math.log(quartersPerMinute / 60 / quartersPerSecond[i]);
      if (Math.abs(change) < 1e-12) return seconds[i];
      const elapsed = change / growth[i];
      if (elapsed > 0 && seconds[i] + elapsed <= seconds[i + 1]) return seconds[i] + elapsed;
    }
    return undefined;
  }

  meterAt(quarters: number): Meter {
    return this.grid.meterAt(quarters);
  }

  /** `division` is -1 for bars, 1 for beats, k > 1 for k-ths of a quarter, and 0 for none. */
  snap(quarters: number, division: number, direction: SnapDirection = 'nearest'): number {
    if (!Number.isInteger(division) || division < -1) {
      throw new InputError(`cannot snap to ${division}: use -1 (bars), 0 (off), 1 (beats) or parts of a quarter`);
    }
    return division === 0 ? quarters : this.grid.snap(quarters, division, direction);
  }

  private edited(changes: Partial<TempoMapData>): TempoMap {
    return new TempoMap({ ...this.toJSON(), ...changes });
  }

  /** Adds a tempo, or replaces the one with the same lock. One with no lock replaces the first. */
  withTempo(section: TempoSection): TempoMap {
    return this.edited({ tempos: put(this.tempos, section) });
  }

  withMeter(section: MeterSection): TempoMap {
    return this.edited({ meters: put(this.meters, section) });
  }

  withoutTempo(index: number): TempoMap {
    return this.edited({ tempos: remove(this.tempos, index) });
  }

  withoutMeter(index: number): TempoMap {
    return this.edited({ meters: remove(this.meters, index) });
  }

  /** Moves the first tempo and meter. Audio-locked sections that then lie before them are kept, but inactive. */
  withStart(startSeconds: number): TempoMap {
    return this.edited({ startSeconds });
  }

  /** Stretches the tempo before the place `quarters`, so that the place falls at `seconds`. */
  dragBeat(quarters: number, seconds: number): TempoMap {
    const section = sectionAt(this.curve.quarters, quarters - 1e-9);
    const index = this.curve.source[section];
    const tempo = this.tempos[index];
    // The secant method on the length of a note. Without ramps the time is linear in it, and one step is exact.
    let [lastLength, lastTime] = [0, this.curve.seconds[section]];
    let [length, map] = [1 / tempo.bpm, this as TempoMap];
    for (let step = 0; step < DRAG_MAX_STEPS; step++) {
      const time = map.quartersToSeconds(quarters);
      if (Math.abs(time - seconds) < DRAG_TOLERANCE_SECONDS) return map;
      const guess = length + ((seconds - time) * (length - lastLength)) / (time - lastTime);
      [lastLength, lastTime, length] = [length, time, Math.max(guess, length / 16)];
      if (!(1 / length >= MIN_BPM && 1 / length <= MAX_BPM)) break;
      map = this.edited({ tempos: this.tempos.with(index, { ...tempo, bpm: 1 / length }) });
    }
    throw new InputError(`no tempo brings ${this.quartersToPosition(quarters).toShortString()} to ${seconds} s`);
  }
}
