// Tables as spreadsheets and people save them: any separator, a title above the header, empty rows.
import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../engine/errors.js';

export interface Row {
  /** Where the row starts in the file, from 1. */
  readonly line: number;
  /** Trimmed. A short row has fewer cells than the header. */
  readonly cells: readonly string[];
}

export interface Table {
  readonly separator: string;
  /** Undefined if no row near the top names a known column. */
  readonly header: Row | undefined;
  /** The `columnKey` of each header cell. */
  readonly columns: readonly string[];
  /** The rows under the header that hold anything. */
  readonly rows: readonly Row[];
}

const SEPARATORS = ['\t', ';', ',', '|'];
const PARSER_OPTIONS = { relax_column_count: true, relax_quotes: true, record_delimiter: '\n' };
const MAX_CELLS = 8_000_000;
/** Without a bound, a pattern that matches them would overflow its stack. */
const MAX_QUOTES_IN_CELL = 10_000;
const HEADER_SEARCH_LINES = 100;
const HEADER_SEARCH_CHARACTERS = 65_536;

/** A heading without its case, accents, spacing and punctuation: `Start Time` and `start_time` are `starttime`. */
export function columnKey(heading: string): string {
  return heading
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}#]/gu, '');
}

export function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

function lineBreaksIn(cells: string[]): number {
  return cells.reduce((sum, cell) => sum + occurrences(cell, '\n'), 0);
}

/** With a space after it, csv-parse keeps a cell's quotes as text, and its own `rtrim` refuses `"Door" slam`. */
function withoutSpaceAfterQuotes(text: string, separator: string): string {
  const ends = `[\\n\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}]`;
  const quotedCell = new RegExp(`(?<=^|${ends})( *"[^"]*(?:""[^"]*){0,${MAX_QUOTES_IN_CELL}}") *(?=${ends}|$)`, 'g');
  return separator !== ' ' && text.includes('" ') ? text.replace(quotedCell, '$1') : text;
}

/** Adds rows to `rows` until the end, or until a quote that is never closed; returns that quote's line. */
function parseRows(text: string, separator: string, rows: Row[], firstLine = 1): number | undefined {
  let line = firstLine;
  const keep = (cells: string[]): void => {
    const trimmed = cells.map((cell) => cell.trim());
    if (trimmed.some(Boolean)) rows.push({ line, cells: trimmed });
    line += 1 + lineBreaksIn(cells);
  };
  // csv-parse builds an Error for each row of another width, which is slow, and plain text needs no parser.
  if (!text.includes('"')) {
    for (const row of text.split('\n')) keep(row.split(separator));
    return undefined;
  }
  const tidied = withoutSpaceAfterQuotes(text, separator);
  const options = { ...PARSER_OPTIONS, delimiter: separator, ltrim: separator !== '\t' };
  try {
    parse(tidied, options).forEach(keep);
    return undefined;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.records) parse(tidied, { ...options, to: Number(error.records) }).forEach(keep);
    return line;
  }
}

interface Layout {
  separator: string;
  header: Row | undefined;
  knownColumns: number;
  /** Rows that this separator splits. */
  splitRows: number;
}

function tryLayout(top: string, separator: string, isKnown: (key: string) => boolean): Layout {
  const rows: Row[] = [];
  parseRows(top, separator, rows);
  const splitRows = rows.filter(({ cells }) => cells.length > 1).length;
  const layout: Layout = { separator, header: undefined, knownColumns: 0, splitRows };
  for (const row of rows) {
    // A row with a time or a number in it is data, even if a cue in it is called "Start".
    if (row.cells.some((cell) => /^\d+([:;.,]\d+)+$/.test(cell))) continue;
    const known = new Set(row.cells.map(columnKey).filter(isKnown)).size;
    const wider = known === layout.knownColumns && row.cells.length > (layout.header?.cells.length ?? Infinity);
    if (known > layout.knownColumns || wider) Object.assign(layout, { header: row, knownColumns: known });
  }
  return layout;
}

function findLayout(text: string, separators: string[], isKnown: (key: string) => boolean): Layout {
  const top = text.slice(0, HEADER_SEARCH_CHARACTERS).split('\n', HEADER_SEARCH_LINES).join('\n');
  const layouts = separators.map((separator) => {
    // The semicolon of a drop-frame label separates nothing.
    const sample = separator === ';' ? top.replace(/(?<![\d:])(\d\d?[:;]\d\d[:;]\d\d);(\d\d)(?![\d:])/g, '$1:$2') : top;
    return tryLayout(sample, separator, isKnown);
  });
  return layouts.sort((a, b) => b.knownColumns - a.knownColumns || b.splitRows - a.splitRows)[0];
}

/**
 * Reads the output of `decodeText`. The header is the row near the top with the most columns for whose `columnKey`
 * `isKnown` holds; what stands above it, and repeats of it, are left out.
 */
export function readTable(text: string, isKnown: (key: string) => boolean): Table {
  const declared = /^"?sep=(.)"?[,;\t ]*$/i.exec(text.slice(0, 200).split('\n', 1)[0]);
  const body = declared ? text.slice(declared[0].length) : text;
  const { separator, header } = findLayout(body, declared ? [declared[1]] : SEPARATORS, isKnown);
  if (occurrences(body, separator) + occurrences(body, '\n') > MAX_CELLS) {
    throw new InputError(`the table has more than the limit of ${MAX_CELLS} cells`);
  }
  const rows: Row[] = [];
  // Without the title, the first row has the usual width, and csv-parse is slow on rows of any other.
  const firstLine = header?.line ?? 1;
  const titleLength = body.split('\n', firstLine - 1).reduce((length, line) => length + line.length + 1, 0);
  const badLine = parseRows(body.slice(titleLength), separator, rows, firstLine);
  if (badLine !== undefined) throw new InputError(`line ${badLine}: a quote (") is opened and never closed`);
  if (!header) return { separator, header, columns: [], rows };
  const isData = ({ line, cells }: Row): boolean =>
    line > header.line && !header.cells.every((heading, i) => heading === (cells[i] ?? ''));
  return { separator, header, columns: header.cells.map(columnKey), rows: rows.filter(isData) };
}
