// Turns JSON from a file, the console or the link into a Show, or says where it is wrong.
import { at, InputError, quote } from '../errors.js';
import { MusicalPosition } from '../music/position.js';
import type { MeterSection, TempoMapData, TempoSection } from '../music/sections.js';
import { TempoMap } from '../music/tempo-map.js';
import { framesPerDay, wrapFrame } from '../timecode/label.js';
import { parseRate, type Rate } from '../timecode/rate.js';
import { checkAction } from './actions.js';
import { checkCount, listOf, objectWith, textOf } from './checks.js';
import { frameOfOffset, frameOfTime, labelOfOffset, labelOfTime } from './labels.js';
import {
  type Cue,
  type CueList,
  type CueTime,
  NO_OFFSET,
  SHOW_FORMAT,
  SHOW_LIMITS,
  SHOW_VERSION,
  type Show,
  type Song,
} from './show.js';

const CUE_KEYS = ['number', 'name', 'department', 'colour', 'note', 'timecode', 'song', 'position', 'actions'];
const MAX_SONG_SECONDS = 12 * 3600;

/** The tempo map of each song, by the song's name. */
export type SongMaps = ReadonlyMap<string, TempoMap | null>;

export function songMapsOf(songs: readonly Song[]): SongMaps {
  return new Map(songs.map(({ name, tempoMap }) => [name, tempoMap && new TempoMap(tempoMap)]));
}

function nameOf(value: unknown, key: string): string {
  return textOf(value, key, SHOW_LIMITS.nameLength);
}

function checkLabel(value: unknown, key: string, rate: Rate): string {
  return at(key, () => labelOfTime(frameOfTime(nameOf(value, 'it'), rate), rate));
}

function checkTime({ timecode, song, position }: Record<string, unknown>, rate: Rate, maps: SongMaps): CueTime {
  if ((timecode === undefined) === (position === undefined) || (song === undefined) !== (position === undefined)) {
    throw new InputError('a cue has either a timecode, or a song and a position');
  }
  if (timecode !== undefined) return { timecode: checkLabel(timecode, 'timecode', rate) };
  const name = nameOf(song, 'song');
  const map = maps.get(name);
  if (!map) throw new InputError(`bars and beats need a song called ${quote(name)} with a tempo map`);
  const place = MusicalPosition.parse(nameOf(position, 'position'));
  if (!(Math.abs(map.positionToSeconds(place)) < MAX_SONG_SECONDS)) {
    throw new InputError(`${place.toShortString()} is more than 12 hours from the start of ${quote(name)}`);
  }
  return { song: name, position: place.toShortString() };
}

export function checkCue(value: unknown, rate: Rate, maps: SongMaps): Cue {
  const given = objectWith(value, CUE_KEYS);
  const colour = nameOf(given.colour, 'colour').toLowerCase();
  if (!/^(#[0-9a-f]{6})?$/.test(colour)) throw new InputError(`colour is written #rrggbb, unlike ${quote(colour)}`);
  const actions = listOf(given.actions, 'actions', SHOW_LIMITS.actionsPerCue);
  return {
    number: nameOf(given.number, 'number'),
    name: nameOf(given.name, 'name'),
    department: nameOf(given.department, 'department'),
    colour,
    note: textOf(given.note, 'note', SHOW_LIMITS.noteLength),
    ...checkTime(given, rate, maps),
    actions: actions.map((action, i) => at(`action ${i + 1}`, () => checkAction(action))),
  };
}

function checkTempoMap(value: unknown): TempoMapData {
  const { startSeconds, tempos, meters } = objectWith(value, ['startSeconds', 'tempos', 'meters']);
  const sections = (list: unknown, kind: string, keys: string[]): unknown =>
    list === undefined
      ? undefined
      : listOf(list, `${kind}s`, SHOW_LIMITS.tempoMapSections).map((section, i) =>
          at(`${kind} ${i + 1}`, () => objectWith(section, [...keys, 'noteType', 'seconds', 'quarters'])),
        );
  // The constructor checks every value.
  return new TempoMap({
    startSeconds: startSeconds as number,
    tempos: sections(tempos, 'tempo', ['bpm', 'ramp']) as TempoSection[],
    meters: sections(meters, 'meter', ['beats', 'bar']) as MeterSection[],
  }).toJSON();
}

export function checkSong(value: unknown, rate: Rate): Song {
  const given = objectWith(value, ['name', 'start', 'end', 'offset', 'tempoMap']);
  const name = nameOf(given.name, 'name');
  const [start, end] = ['start', 'end'].map((key) => checkLabel(given[key], key, rate));
  if (name === '') throw new InputError('a song needs a name');
  if (start === end) throw new InputError('it ends where it starts');
  const offset = at('offset', () => frameOfOffset(nameOf(given.offset ?? NO_OFFSET, 'it'), rate));
  if (Math.abs(offset) >= framesPerDay(rate) / 2) throw new InputError('offset must be under 12 hours');
  const tempoMap = given.tempoMap == null ? null : at('tempoMap', () => checkTempoMap(given.tempoMap));
  return { name, start, end, offset: labelOfOffset(offset, rate), tempoMap };
}

function checkUniqueNames(things: readonly { name: string }[], kind: string): void {
  const seen = new Set<string>();
  for (const { name } of things) {
    if (seen.has(name)) throw new InputError(`two ${kind} are called ${quote(name)}`);
    seen.add(name);
  }
}

export function checkSongTable(songs: readonly Song[], rate: Rate): void {
  checkCount('songs', songs.length, SHOW_LIMITS.songs);
  checkUniqueNames(songs, 'songs');
  const sections = songs.reduce((sum, { tempoMap: map }) => sum + (map ? map.tempos.length + map.meters.length : 0), 0);
  checkCount('tempos and meters', sections, SHOW_LIMITS.tempoMapSections);
  const ranges = songs
    .map(({ name, start, end }) => ({ name, start: frameOfTime(start, rate), end: frameOfTime(end, rate) }))
    .sort((a, b) => a.start - b.start);
  ranges.forEach(({ name, start, end }, i) => {
    const next = ranges[(i + 1) % ranges.length];
    if (ranges.length > 1 && wrapFrame(next.start - start, rate) < wrapFrame(end - start, rate)) {
      throw new InputError(`the songs ${quote(name)} and ${quote(next.name)} overlap`);
    }
  });
}

function checkLists(value: unknown, rate: Rate, maps: SongMaps): CueList[] {
  let count = 0;
  const lists = listOf(value, 'lists', SHOW_LIMITS.lists).map((list, i) =>
    at(`list ${i + 1}`, () => {
      const given = objectWith(list, ['name', 'cues']);
      const cues = listOf(given.cues, 'cues', SHOW_LIMITS.cues);
      count += cues.length;
      checkCount('cues', count, SHOW_LIMITS.cues);
      return {
        name: nameOf(given.name, 'name'),
        cues: cues.map((cue, j) => at(`cue ${j + 1}`, () => checkCue(cue, rate, maps))),
      };
    }),
  );
  checkUniqueNames(lists, 'lists');
  return lists;
}

/** Checks a whole show, and fills in what it leaves out. Throws an InputError that names the place. */
export function checkShow(value: unknown): Show {
  const { format, version } = Object(value);
  if (format !== SHOW_FORMAT) throw new InputError(`this is not a show: its "format" is not "${SHOW_FORMAT}"`);
  if (version !== SHOW_VERSION && version !== String(SHOW_VERSION)) {
    const advice =
      typeof version === 'number' && version > SHOW_VERSION ? 'is from a newer TimeKeeper' : 'has no usable "version"';
    throw new InputError(`this show ${advice}; this one reads version ${SHOW_VERSION}`);
  }
  const given = objectWith(value, ['format', 'version', 'name', 'rate', 'lists', 'songs']);
  const rate = at('rate', () => parseRate(nameOf(given.rate, 'it')));
  const songs = listOf(given.songs, 'songs', SHOW_LIMITS.songs).map((song, i) =>
    at(`song ${i + 1}`, () => checkSong(song, rate)),
  );
  checkSongTable(songs, rate);
  const lists = checkLists(given.lists, rate, songMapsOf(songs));
  return { format, version: SHOW_VERSION, name: nameOf(given.name, 'name'), rate: rate.name, lists, songs };
}
