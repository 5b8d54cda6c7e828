// The show's records, for the OpenAPI description.
import type { CueView, MusicView, SongView } from '../../../engine/cues/view.js';
import type { FiredEntry } from '../../show-keeper.js';
import type { Schema } from '../api.js';
import { listOf, NUMBER, objectOf, oneOf, orNull, TEXT } from '../schemas.js';

const OBJECT: Schema = { type: 'object' };
const DETAILS = { number: TEXT, name: TEXT, department: TEXT, colour: TEXT, note: TEXT };
const CUE = objectOf({ ...DETAILS, timecode: TEXT, song: TEXT, position: TEXT, actions: listOf(OBJECT) });
const SONG = objectOf({ name: TEXT, start: TEXT, end: TEXT, offset: TEXT, tempoMap: orNull(OBJECT) });
const LIST = objectOf({ name: TEXT, cues: listOf(CUE) });

export const SHOW = objectOf(
  { format: TEXT, version: NUMBER, name: TEXT, rate: TEXT, lists: listOf(LIST), songs: listOf(SONG) },
  ['format', 'version', 'rate'],
);

export const EDIT = objectOf(
  {
    kind: oneOf(['cue', 'song', 'list', 'listName', 'showName']),
    list: { ...TEXT, description: "The name of a cue's list." },
    index: { ...NUMBER, description: 'Where to add, or where to look first.' },
    was: { description: 'What is replaced, exactly as `GET /api/show` gave it. Null adds.' },
    now: { description: 'What takes its place. Null removes.' },
  },
  ['kind'],
);

export const PREVIEW_QUERY = {
  name: 'What to call the show, if the file does not say.',
  rate: 'For a file that states none.',
  unit: 'What a plain number counts: seconds, ms, frames or samples.',
  sampleRate: 'For times in samples.',
  tempo: 'For times in bars and beats, such as `96 3/4`.',
  edits: "`true` takes an EDL's edits even if it has markers.",
};

export const PREVIEW = objectOf({
  format: TEXT,
  show: SHOW,
  problems: listOf(objectOf({ line: NUMBER, message: TEXT })),
  notes: listOf(TEXT),
});

const CUE_VIEW = objectOf({
  ...DETAILS,
  list: NUMBER,
  index: NUMBER,
  timecode: TEXT,
  toGoS: NUMBER,
  countdown: TEXT,
  warning: oneOf(['none', 'standby', 'go']),
} satisfies Record<keyof CueView, Schema>);

const MUSIC = objectOf({ bar: NUMBER, beat: NUMBER, tick: NUMBER, bpm: NUMBER, meter: TEXT } satisfies Record<
  keyof MusicView,
  Schema
>);

const SONG_VIEW = objectOf({
  name: TEXT,
  elapsedS: NUMBER,
  remainingS: NUMBER,
  remaining: TEXT,
  music: orNull(MUSIC),
} satisfies Record<keyof SongView, Schema>);

export const VIEW = objectOf({
  previous: orNull(CUE_VIEW),
  current: orNull(CUE_VIEW),
  next: orNull(CUE_VIEW),
  later: listOf(CUE_VIEW),
  song: orNull(SONG_VIEW),
});

export const FIRED_ENTRY = objectOf({
  id: NUMBER,
  time: TEXT,
  timecode: TEXT,
  number: TEXT,
  name: TEXT,
  department: TEXT,
  actions: TEXT,
} satisfies Record<keyof FiredEntry, Schema>);
