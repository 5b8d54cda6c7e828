// Reads a cue file of any kind. It changes nothing: the caller shows the preview, and then decides.
import { checkShow } from '../../engine/cues/check-show.js';
import { checkCount } from '../../engine/cues/checks.js';
import { emptyShow, SHOW_LIMITS } from '../../engine/cues/show.js';
import { InputError } from '../../engine/errors.js';
import { isMidiFile } from '../midi-file.js';
import { decodeText } from '../text/decode.js';
import { checkSize } from '../text/file.js';
import { looksLikeJson, parseJson } from '../text/json.js';
import { columnKey, occurrences, readTable, type Table } from '../text/table.js';
import { isAudacity, readAudacity } from './audacity.js';
import { isKnownHeading } from './columns.js';
import type { Draft, ImportOptions, ImportPreview } from './draft.js';
import { isEdl, readEdl } from './edl.js';
import { readMidiMarkers } from './midi-markers.js';
import { isProTools, readProTools } from './pro-tools.js';
import { readSpreadsheet } from './spreadsheet.js';

/** Far more than the most cues need, even in an EDL. */
const MAX_LINES = 2_000_000;
const SNIFFED_CHARACTERS = 20_000;
const TIMED_LINE = /^\s*(\[?\d+(?:[:;]\d+)+(?:[.,]\d+)?\]?) +(?:[-–—] +)?(?![ap]m\b)(?=[^\s,;|])/i;

function previewOf(draft: Draft, name: string): ImportPreview {
  const blank = emptyShow(draft.rate);
  const lists = Array.from(draft.lists, ([name, cues]) => ({ name, cues }));
  checkCount('lists', lists.length, SHOW_LIMITS.lists);
  const title = (draft.name || name).slice(0, SHOW_LIMITS.nameLength);
  const show = { ...blank, name: title, lists: lists.length > 0 ? lists : blank.lists, songs: draft.songs };
  const problems = draft.problems.toSorted((a, b) => a.line - b.line);
  return { format: draft.format, show, problems, notes: [...draft.notes] };
}

/** A list of objects reads as a table whose headings are their keys. */
function tableOfObjects(objects: unknown[]): Table {
  checkCount('cues', objects.length, SHOW_LIMITS.cues);
  const keys = [...new Set(objects.flatMap((entry) => (typeof entry === 'object' ? Object.keys(entry ?? {}) : [])))]
    .filter((key) => isKnownHeading(columnKey(key)))
    .slice(0, 100);
  const cellOf = (value: unknown): string => (typeof value === 'object' ? '' : String(value ?? '').trim());
  const rows = objects.map((entry, i) => ({ line: i + 1, cells: keys.map((key) => cellOf(Object(entry)[key])) }));
  return { separator: ',', header: { line: 0, cells: keys }, columns: keys.map(columnKey), rows };
}

/** Lines such as `00:01:30 Verse, quietly`, in which a comma separates nothing. */
function tableOfTimedLines(text: string): Table | undefined {
  const lines = text
    .split('\n')
    .map((line, i) => ({ line: i + 1, text: line }))
    .filter(({ text }) => text.trim() !== '');
  const top = lines.slice(0, 50);
  if (top.filter(({ text }) => TIMED_LINE.test(text) && !text.includes('\t')).length * 2 <= top.length)
    return undefined;
  const rows = lines.map(({ line, text }) => {
    const [whole, time] = TIMED_LINE.exec(text) ?? [text, text.trim()];
    return { line, cells: [time, text.slice(whole.length).trim()] };
  });
  return { separator: ' ', header: { line: 0, cells: ['time', 'name'] }, columns: ['time', 'name'], rows };
}

function readText(text: string, options: ImportOptions): Draft {
  // What stands in a quoted cell says nothing about the kind of file.
  const top = text.slice(0, SNIFFED_CHARACTERS).replace(/(?<=^|[\n,;\t])"(?:[^"]|"")*"?/g, '');
  if (isProTools(top)) return readProTools(text, options);
  if (isEdl(top)) return readEdl(text, options);
  if (isAudacity(top)) return readAudacity(text, options);
  const table = readTable(text, isKnownHeading);
  return readSpreadsheet((table.header ? undefined : tableOfTimedLines(text)) ?? table, options);
}

/**
 * The kind of file is found from its content; `name` only names the show. Throws an InputError if the file as a whole
 * cannot be used.
 */
export function importShow(bytes: Uint8Array, name: string, options: ImportOptions = {}): ImportPreview {
  checkSize('the file', bytes.length, SHOW_LIMITS.fileBytes);
  if (isMidiFile(bytes)) return previewOf(readMidiMarkers(bytes, name, options), name);
  const text = decodeText(bytes);
  if (text.trim() === '') throw new InputError('the file is empty');
  checkCount('lines', occurrences(text, '\n'), MAX_LINES);
  if (!looksLikeJson(text)) return previewOf(readText(text, options), name);
  const json = parseJson(text);
  const { format, lists, cues } = Object(json);
  if (format !== undefined || lists !== undefined)
    return { format: 'Show', show: checkShow(json), problems: [], notes: [] };
  const list = Array.isArray(json) ? json : Array.isArray(cues) ? cues : [json];
  return { ...previewOf(readSpreadsheet(tableOfObjects(list), options), name), format: 'JSON list' };
}
