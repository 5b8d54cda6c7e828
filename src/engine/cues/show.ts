// The show document. It is plain JSON: what is stored, exported and sent to linked boxes.
import type { TempoMapData } from '../music/sections.js';
import type { Rate } from '../timecode/rate.js';
import type { Action } from './actions.js';

export const SHOW_FORMAT = 'timekeeper-show';
export const SHOW_VERSION = 1;

export const SHOW_LIMITS = Object.freeze({
  fileBytes: 32 * 2 ** 20,
  lists: 1000,
  cues: 200_000,
  songs: 1000,
  tempoMapSections: 200_000,
  actionsPerCue: 32,
  nameLength: 1000,
  noteLength: 10_000,
});

export interface CueDetails {
  /** Text, since desks number cues `1.5` or `12A`. Like the next four, it may be empty. */
  readonly number: string;
  readonly name: string;
  readonly department: string;
  /** `#rrggbb`. */
  readonly colour: string;
  readonly note: string;
  readonly actions: readonly Action[];
}

/** A label at the show's rate, or `BAR:BEAT:TICK` in the tempo map of the song of that name. */
export type CueTime = { readonly timecode: string } | { readonly song: string; readonly position: string };

export type Cue = CueDetails & CueTime;

export interface CueList {
  readonly name: string;
  /** In any order. */
  readonly cues: readonly Cue[];
}

export interface Song {
  readonly name: string;
  /** Labels: the start is included and the end is not. An end before the start is on the next day. */
  readonly start: string;
  readonly end: string;
  /** A signed label. It moves the song's cues and its music later, and leaves its range where it is. */
  readonly offset: string;
  /** Its seconds count from `start` plus `offset`. Without one, the song has no bars and no MIDI clock. */
  readonly tempoMap: TempoMapData | null;
}

export interface Show {
  readonly format: typeof SHOW_FORMAT;
  readonly version: typeof SHOW_VERSION;
  readonly name: string;
  /** The rate at which its labels are written. */
  readonly rate: string;
  readonly lists: readonly CueList[];
  readonly songs: readonly Song[];
}

/** A change that was made for another show than the one in force, or on a box that follows its host's. */
export class ShowConflict extends Error {}

export const BLANK_DETAILS: CueDetails = Object.freeze({
  number: '',
  name: '',
  department: '',
  colour: '',
  note: '',
  actions: Object.freeze([]),
});

export const DEFAULT_LIST_NAME = 'Main';
export const NO_OFFSET = '00:00:00:00';

export function emptyShow(rate: Rate): Show {
  const lists = [{ name: DEFAULT_LIST_NAME, cues: [] }];
  return { format: SHOW_FORMAT, version: SHOW_VERSION, name: '', rate: rate.name, lists, songs: [] };
}
