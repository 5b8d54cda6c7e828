// A show as a file that `importShow` reads back.
import { formatActions } from '../../engine/cues/action-text.js';
import type { Cue, Show, Song } from '../../engine/cues/show.js';
import { BYTE_ORDER_MARK, formatCsv } from '../text/csv.js';

const CUE_HEADINGS = ['List', 'Number', 'Timecode', 'Name', 'Department', 'Colour', 'Note', 'Actions', 'Rate'];
const SONG_HEADINGS = ['Row', 'Song', 'Position', 'Song end', 'Song offset', 'Tempo map'];

function cueRow(cue: Cue, list: string, rate: string): string[] {
  const { number, name, department, colour, note, actions } = cue;
  const [timecode, song, position] = 'song' in cue ? ['', cue.song, cue.position] : [cue.timecode, '', ''];
  // With colons, a spreadsheet would turn the position into a time of day.
  const bars = position.replaceAll(':', '|');
  return [
    list,
    number,
    timecode,
    name,
    department,
    colour,
    note,
    formatActions(actions),
    rate,
    'cue',
    song,
    bars,
    '',
    '',
    '',
  ];
}

function songRow({ name, start, end, offset, tempoMap }: Song, rate: string): string[] {
  return [
    '',
    '',
    start,
    name,
    '',
    '',
    '',
    '',
    rate,
    'song',
    '',
    '',
    end,
    offset,
    tempoMap ? JSON.stringify(tempoMap) : '',
  ];
}

/** A row for each song and each cue. The columns for songs are there only if the show has any. */
export function exportCsv({ rate, lists, songs }: Show): string {
  const headings = songs.length > 0 ? [...CUE_HEADINGS, ...SONG_HEADINGS] : CUE_HEADINGS;
  const rows = [
    ...songs.map((song) => songRow(song, rate)),
    ...lists.flatMap((list) => list.cues.map((cue) => cueRow(cue, list.name, rate))),
  ];
  return BYTE_ORDER_MARK + formatCsv([headings, ...rows.map((row) => row.slice(0, headings.length))]);
}

/** One cue or song a line, so that the file is compact and still easy to edit and to compare. */
export function exportJson({ lists, songs, ...head }: Show): string {
  const block = (lines: string[], indent: string): string =>
    lines.length === 0 ? '[]' : `[\n${lines.map((line) => `${indent}  ${line}`).join(',\n')}\n${indent}]`;
  const withoutBlanks = (cue: Cue): string =>
    JSON.stringify(Object.fromEntries(Object.entries(cue).filter(([, value]) => value.length > 0)));
  const listLines = lists.map(
    ({ name, cues }) => `{"name":${JSON.stringify(name)},"cues":${block(cues.map(withoutBlanks), '    ')}}`,
  );
  const songLines = songs.map((song) => JSON.stringify(song));
  const fields = Object.entries(head).map(([key, value]) => `"${key}": ${JSON.stringify(value)}`);
  return `{\n  ${[...fields, `"songs": ${block(songLines, '  ')}`, `"lists": ${block(listLines, '  ')}`].join(',\n  ')}\n}\n`;
}
