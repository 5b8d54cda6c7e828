// Changes to a show. Each names what it replaces, so it can be undone, and cannot overwrite what its author has not seen.
import { at, InputError, quote } from '../errors.js';
import { parseRate, type Rate } from '../timecode/rate.js';
import { choiceOf, listOf, objectWith, textOf, wholeNumberOf } from './checks.js';
import { carryFrame, frameOfOffset, labelOfOffset } from './labels.js';
import { type Cue, type CueList, SHOW_LIMITS, type Show, ShowConflict, type Song } from './show.js';

/** Without `was` it adds, at `index` or the end; without `now` it removes. */
interface Swap<Item> {
  readonly was: Item | null;
  readonly now: Item | null;
  /** Where to look first for `was`. */
  readonly index?: number;
}

export type ShowEdit =
  | ({ readonly kind: 'cue'; readonly list: string } & Swap<Cue>)
  | ({ readonly kind: 'song' } & Swap<Song>)
  | ({ readonly kind: 'list' } & Swap<CueList>)
  | { readonly kind: 'listName' | 'showName'; readonly was: string; readonly now: string };

const EDIT_KINDS = { cue: 0, song: 0, list: 0, listName: 0, showName: 0 } as const;
const MAX_EDITS = 100;

function isSame(ours: unknown, theirs: unknown): boolean {
  if (typeof ours !== 'object' || typeof theirs !== 'object' || !ours || !theirs) return ours === theirs;
  const entries = Object.entries(ours);
  return (
    entries.every(([key, value]) => isSame(value, Object(theirs)[key])) && entries.length === Object.keys(theirs).length
  );
}

function changedElsewhere(what: string): ShowConflict {
  return new ShowConflict(`Someone else has changed or removed ${what}, so nothing was saved.`);
}

function swapped<Item>(items: readonly Item[], { was, now, index = items.length }: Swap<Item>, what: string): Item[] {
  const added = now === null ? [] : [now];
  if (was === null) return items.toSpliced(index, 0, ...added);
  const place = isSame(items[index], was) ? index : items.findIndex((item) => isSame(item, was));
  if (place < 0) throw changedElsewhere(what);
  return items.toSpliced(place, 1, ...added);
}

function withList(show: Show, name: string, change: (list: CueList) => CueList): Show {
  const place = show.lists.findIndex((list) => list.name === name);
  if (place < 0) throw changedElsewhere(`the list ${quote(name)}`);
  return { ...show, lists: show.lists.with(place, change(show.lists[place])) };
}

function mapCues(show: Show, change: (cue: Cue) => Cue): CueList[] {
  return show.lists.map((list) => ({ ...list, cues: list.cues.map(change) }));
}

/** A song's cues follow its new name. */
function withSong(show: Show, edit: Swap<Song>): Show {
  const { was, now } = edit;
  const follow = (cue: Cue): Cue => (now && 'song' in cue && cue.song === was?.name ? { ...cue, song: now.name } : cue);
  return { ...show, songs: swapped(show.songs, edit, 'this song'), lists: mapCues(show, follow) };
}

function edited(show: Show, edit: ShowEdit): Show {
  switch (edit.kind) {
    case 'cue':
      return withList(show, edit.list, (list) => ({ ...list, cues: swapped(list.cues, edit, 'this cue') }));
    case 'song':
      return withSong(show, edit);
    case 'list':
      return { ...show, lists: swapped(show.lists, edit, 'this list') };
    case 'listName':
      return withList(show, edit.was, (list) => ({ ...list, name: edit.now }));
    case 'showName':
      if (show.name !== edit.was) throw changedElsewhere("the show's name");
      return { ...show, name: edit.now };
  }
}

/** All or none. Throws a ShowConflict if something is no longer as it `was`. The result still needs `checkShow`. */
export function applyEdits(show: Show, edits: readonly ShowEdit[]): Show {
  return edits.reduce(edited, show);
}

export function undoingOf(edits: readonly ShowEdit[]): ShowEdit[] {
  return edits.map((edit) => ({ ...edit, was: edit.now, now: edit.was }) as ShowEdit).reverse();
}

function checkItem(kind: string, item: unknown): unknown {
  if (item === undefined || item === null) return null;
  if (typeof item !== 'object') throw new InputError('"was" and "now" are objects or null');
  if (kind !== 'list') return item;
  // Later edits look into a new list before the whole show is checked.
  const cues = listOf(Object(item).cues, 'cues', SHOW_LIMITS.cues);
  if (cues.some((cue) => typeof cue !== 'object' || !cue)) throw new InputError('each cue is an object');
  return { ...item, cues };
}

function checkEdit(value: unknown): ShowEdit {
  const given = objectWith(value, ['kind', 'list', 'index', 'was', 'now']);
  const kind = choiceOf(given.kind, 'kind', EDIT_KINDS);
  const name = (key: string): string => textOf(given[key], key, SHOW_LIMITS.nameLength);
  if (kind === 'listName' || kind === 'showName') return { kind, was: name('was'), now: name('now') };
  const index = given.index === undefined ? undefined : wholeNumberOf(given.index, 'index', 0, SHOW_LIMITS.cues);
  return {
    kind,
    list: name('list'),
    index,
    was: checkItem(kind, given.was),
    now: checkItem(kind, given.now),
  } as ShowEdit;
}

/** Checks the shape of edits from outside. */
export function checkEdits(value: unknown): ShowEdit[] {
  const edits = listOf(value, 'edits', MAX_EDITS);
  if (edits.length === 0) throw new InputError('give at least one of "edits"');
  return edits.map((edit, i) => at(`edit ${i + 1}`, () => checkEdit(edit)));
}

/** Each label keeps its hours, minutes and seconds, and goes to the frame that holds its part of a second. */
export function withRate(show: Show, rate: Rate): Show {
  const from = parseRate(show.rate);
  const carry = (label: string): string => {
    const frames = frameOfOffset(label, from);
    return labelOfOffset(Math.sign(frames) * Math.floor(carryFrame(Math.abs(frames), from, rate)), rate);
  };
  return {
    ...show,
    rate: rate.name,
    lists: mapCues(show, (cue) => ('timecode' in cue ? { ...cue, timecode: carry(cue.timecode) } : cue)),
    songs: show.songs.map((song) => ({
      ...song,
      start: carry(song.start),
      end: carry(song.end),
      offset: carry(song.offset),
    })),
  };
}

/** The cues of `added` join the lists of the same names. Its labels are carried to the rate of `show`. */
export function mergeShows(show: Show, added: Show): Show {
  const { lists, songs } = withRate(added, parseRate(show.rate));
  const cues = new Map(show.lists.map((list) => [list.name, list.cues]));
  for (const list of lists) cues.set(list.name, [...(cues.get(list.name) ?? []), ...list.cues]);
  return { ...show, lists: Array.from(cues, ([name, cues]) => ({ name, cues })), songs: [...show.songs, ...songs] };
}
