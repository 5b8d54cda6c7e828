// What the cue screens show at a position. Everything returned is plain JSON.
import { lastAtOrBefore } from '../music/search.js';
import type { TempoMap } from '../music/tempo-map.js';
import { framesPerDay, shortestDistance, wrapFrame } from '../timecode/label.js';
import { framesPerSecond } from '../timecode/rate.js';
import type { CompiledCue, CompiledShow } from './compile.js';
import { carryFrame, FRAME_TOLERANCE, labelOfTime } from './labels.js';
import type { CueDetails } from './show.js';

type CueWarning = 'none' | 'standby' | 'go';

export interface ViewOptions {
  /** How long before a cue each warning starts. */
  readonly standbyS: number;
  readonly goS: number;
  /** How many cues to list after the next. */
  readonly laterCount?: number;
}

export interface CueView extends Omit<CueDetails, 'actions'> {
  /** Where it stands in the show: `show.lists[list].cues[index]`. */
  readonly list: number;
  readonly index: number;
  readonly timecode: string;
  /** At normal speed; below zero once it has passed. */
  readonly toGoS: number;
  /** The time to go as a label, which reaches zero on the cue's frame and stays there. */
  readonly countdown: string;
  readonly warning: CueWarning;
}

export interface MusicView {
  /** Bars before the first are 0, -1 and so on. */
  readonly bar: number;
  readonly beat: number;
  readonly tick: number;
  readonly bpm: number;
  /** Such as `6/8`. */
  readonly meter: string;
}

export interface SongView {
  readonly name: string;
  readonly elapsedS: number;
  readonly remainingS: number;
  readonly remaining: string;
  readonly music: MusicView | null;
}

export interface ShowView {
  readonly previous: CueView | null;
  /** The last cue that was reached. */
  readonly current: CueView | null;
  readonly next: CueView | null;
  readonly later: readonly CueView[];
  readonly song: SongView | null;
}

/** A cue up to this part of a day away lies across midnight, rather than most of a day the other way. */
const ACROSS_MIDNIGHT = 4 / 24;

function departmentKey(department: string): string {
  return department.trim().toLowerCase();
}

/** Each department once, in alphabetical order. */
export function departmentsOf({ cues }: CompiledShow): string[] {
  const names = new Map(cues.map(({ cue }) => [departmentKey(cue.department), cue.department]));
  return [...names.values()].filter(Boolean).sort((a, b) => a.localeCompare(b));
}

/** The show with the cues of some departments, separated by commas; empty keeps all. Keep it until either changes. */
export function filterShow(compiled: CompiledShow, departments: string): CompiledShow {
  const wanted = new Set([departments, ...departments.split(',')].map(departmentKey).filter(Boolean));
  if (wanted.size === 0) return compiled;
  const cues = compiled.cues.filter(({ cue }) => wanted.has(departmentKey(cue.department)));
  return { ...compiled, cues, frames: Float64Array.from(cues, ({ frame }) => frame) };
}

function viewCue(compiled: CompiledShow, entry: CompiledCue, framesToGo: number, options: ViewOptions): CueView {
  const { number, name, department, colour, note } = entry.cue;
  const toGoS = framesToGo / framesPerSecond(compiled.rate);
  const countdown = labelOfTime(Math.max(0, Math.ceil(framesToGo - FRAME_TOLERANCE)), compiled.rate);
  let warning: CueWarning = 'none';
  if (framesToGo > FRAME_TOLERANCE && toGoS <= Math.max(options.standbyS, options.goS)) {
    warning = toGoS <= options.goS ? 'go' : 'standby';
  }
  const { list, index, timecode } = entry;
  return { list, index, number, name, department, colour, note, timecode, toGoS, countdown, warning };
}

function viewMusic({ songs, songMaps, songTimes, rate }: CompiledShow, song: number, frames: number): MusicView | null {
  const map = songMaps.get(songs[song].name);
  if (!map) return null;
  const seconds = (frames - songTimes.offsets[song]) / framesPerSecond(rate);
  const quarters = map.secondsToQuarters(seconds);
  const { bar, beat, tick } = map.quartersToPosition(quarters);
  const { beats, noteType } = map.meterAt(quarters);
  return { bar, beat, tick, bpm: map.tempoAt(seconds).bpm, meter: `${beats}/${noteType}` };
}

function viewSong(compiled: CompiledShow, frame: number): SongView | null {
  const { songs, songTimes, rate } = compiled;
  const song = songTimes.holding(frame);
  if (song < 0) return null;
  const elapsed = songTimes.framesInto(song, frame);
  const remaining = songTimes.lengths[song] - elapsed;
  return {
    name: songs[song].name,
    elapsedS: elapsed / framesPerSecond(rate),
    remainingS: remaining / framesPerSecond(rate),
    remaining: labelOfTime(Math.ceil(remaining - FRAME_TOLERANCE), rate),
    music: viewMusic(compiled, song, elapsed),
  };
}

/** The show at `frame`, a fractional position at `compiled.rate`. With no timecode (null), it is about to start. */
export function viewShow(compiled: CompiledShow, frame: number | null, options: ViewOptions): ShowView {
  const { cues, frames, rate } = compiled;
  const day = framesPerDay(rate);
  const now = frame === null ? 0 : wrapFrame(frame, rate);
  const current = frame === null ? -1 : lastAtOrBefore(frames, now + FRAME_TOLERANCE);

  // Places before 0 are yesterday's cues, and places past the last are tomorrow's.
  function cueAt(place: number): CueView | null {
    const days = Math.floor(place / cues.length);
    const entry = cues[place - days * cues.length];
    if (!entry || (frame === null && days !== 0)) return null;
    const framesToGo = entry.frame + days * day - now;
    if (frame === null) return { ...viewCue(compiled, entry, framesToGo, options), warning: 'none' };
    const reach = day * (days === 0 ? 1 - ACROSS_MIDNIGHT : ACROSS_MIDNIGHT);
    return Math.abs(framesToGo) <= reach ? viewCue(compiled, entry, framesToGo, options) : null;
  }

  const later = Array.from({ length: options.laterCount ?? 0 }, (_, i) => cueAt(current + 2 + i));
  return {
    previous: cueAt(current - 1),
    current: cueAt(current),
    next: cueAt(current + 1),
    later: later.filter((cue) => cue !== null),
    song: frame === null ? null : viewSong(compiled, now),
  };
}

/** For "take the present time": the `timecode` to store in a cue so that it falls on `frame`, offset and all. */
export function timecodeForCue({ rate, songFrames, songTimes }: CompiledShow, frame: number): string {
  const now = wrapFrame(Math.floor(frame + FRAME_TOLERANCE), rate);
  const song = songTimes.offsets.findIndex((offset, i) => songTimes.holding(now - offset) === i);
  const written = Math.round(wrapFrame(now - (songTimes.offsets[song] ?? 0), rate));
  return labelOfTime(carryFrame(written, rate, songFrames.rate), songFrames.rate);
}

/** The same for a cue that is timed by the bars of `song`, which has a tempo map: its `position`. */
export function positionForCue(
  { rate, songs, songMaps, songTimes }: CompiledShow,
  song: string,
  frame: number,
): string {
  const index = songs.findIndex(({ name }) => name === song);
  const seconds =
    shortestDistance(frame - songTimes.starts[index] - songTimes.offsets[index], rate) / framesPerSecond(rate);
  const { bar, beat, tick } = (songMaps.get(song) as TempoMap).secondsToPosition(seconds);
  return `${bar}:${beat}:${tick}`;
}

/** Places to run the show from, in time order: its first cue if no song comes before that, and each song. */
export function startsOf({ rate, cues, songs, songTimes }: CompiledShow): { name: string; timecode: string }[] {
  const starts = songs.map(({ name }, i) => ({ name, timecode: labelOfTime(songTimes.starts[i], rate) }));
  const isCueFirst = cues.length > 0 && !(songTimes.starts[0] <= cues[0].frame);
  return isCueFirst ? [{ name: 'First cue', timecode: cues[0].timecode }, ...starts] : starts;
}
