// Which column of a table holds what: by its heading if there is one, otherwise by what is in it.
import { looksLikeActions } from '../../engine/cues/action-text.js';
import type { Table } from '../text/table.js';
import type { TimeUnit } from './draft.js';
import { isClockTime, isLabel, isNumber, plainTime } from './times.js';

const UNIT = '(in)?(s|secs?|seconds?|ms|milliseconds?|frames?|samples?|(hh?)?mm?ss?(ff|mmm)?|\\d+(fps|df|ndf)?)?';
const timeHeading = (names: string): RegExp => new RegExp(`^(cue|marker|event)?(${names})${UNIT}$`);
const heading = (names: string): RegExp => new RegExp(`^(${names})$`);

/** For each role, patterns for the `columnKey` of its heading, best first. */
const HEADINGS = {
  time: [
    timeHeading('(record|rec|timeline|master)(in|start)(tc|timecode)?'),
    timeHeading('timecode|tc|smpte|ltc|mtc|smptetime(code)?|zeitcode'),
    timeHeading('(timecode|tc)(in|start)|(start|in)(timecode|tc)'),
    timeHeading('start|begin|in|inpoint|(start|begin|in|trigger|go)time|time(in|start)|anfang|beginn|debut|inicio'),
    timeHeading('time|timestamp|position|pos|location|at|zeit|temps|tiempo|tempo|tijd|tid'),
    heading('s|secs?|seconds?|ms|milliseconds?|frames?|framenumber|samples?'),
  ],
  bars: [heading('position|bars?|barbeat(tick)?|barsbeats|barsandbeats|measures?|measuresbeats')],
  name: [
    heading('(cue|marker|event)?(name|label|title)|nom|nombre|nome|naam|titel|titre|titulo|bezeichnung'),
    heading('cue|marker|event|chapter|clipname|clip|text'),
    heading('(cue)?description|desc|beschreibung|descripcion'),
    heading('action|what|section|scene|song|shot'),
    heading('comments?|notes?'),
  ],
  number: [heading('#|(cue|q|marker|event)?(number|num|no|nr|id|#)|numero|nummer'), heading('cue|q')],
  department: [heading('department|dept|dep|abteilung|gewerk|departement'), heading('category|type|cuetype|track')],
  colour: [heading('(cue|marker)?colou?r|farbe|couleur|colore')],
  note: [heading('notes?|comments?|remarks?|notiz(en)?|kommentar'), heading('(cue)?description|desc|beschreibung')],
  actions: [heading('actions?|send|sends|commands?|triggers?')],
  list: [heading('(cue)?list')],
  rate: [heading('rate|framerate|fps')],
  timeFormat: [heading('timeformat|zeitformat')],
  song: [heading('song')],
  // Only our own export has the rest.
  kind: [heading('row')],
  end: [heading('songend')],
  offset: [heading('songoffset')],
  tempoMap: [heading('tempomap')],
};

export type Role = keyof typeof HEADINGS;

/** The index of each role's column. */
export type Columns = Partial<Record<Role, number>>;

const SAMPLE_ROWS = 200;
const CUE_NUMBER = /^[a-z]{0,4}[ -]?\d[\d.,]*[a-z]?$/i;
export const BARS = /^-?\d+(\| ?\d+(\| *\d+)?|\.\d+\.\d\d)$/;

export function isKnownHeading(key: string): boolean {
  return Object.values(HEADINGS).some((patterns) => patterns.some((pattern) => pattern.test(key)));
}

export function unitOfHeading(key: string): TimeUnit | undefined {
  if (/(^|time|start|in|position|stamp|at)(ms|milliseconds?)$/.test(key)) return 'ms';
  if (/frames?$|^framenumber$/.test(key)) return 'frames';
  if (/samples?$/.test(key)) return 'samples';
  return /sec(ond)?s?$/.test(key) ? 'seconds' : undefined;
}

function filledCells({ rows }: Table, column: number): string[] {
  return rows
    .slice(0, SAMPLE_ROWS)
    .map(({ cells }) => cells[column])
    .filter(Boolean);
}

function mostly(cells: string[], test: (cell: string) => boolean): boolean {
  return cells.filter(test).length * 2 > cells.length;
}

/** How surely a column holds times: 0 if it does not. */
function timeLikeness(cells: string[]): number {
  const times = cells.map(plainTime);
  const tests = [
    isNumber,
    (cell: string) => isNumber(cell) && /[.,]/.test(cell),
    (cell: string) => BARS.test(cell),
    (cell: string) => isClockTime(cell) || isLabel(cell),
    isLabel,
  ];
  return tests.findLastIndex((test) => mostly(times, test)) + 1;
}

function byHeadings(table: Table): Columns {
  const columns: Columns = {};
  const claim = (role: Role, fits: (cells: string[], key: string) => boolean = () => true): void => {
    const taken = Object.values(columns);
    const candidates = HEADINGS[role].flatMap((pattern) =>
      table.columns.flatMap((key, i) => (pattern.test(key) ? [i] : [])),
    );
    columns[role] ??= candidates.find((i) => !taken.includes(i) && fits(filledCells(table, i), table.columns[i]));
  };
  claim('time', (cells) => mostly(cells, (cell) => /^\W{0,2}\d/.test(plainTime(cell))));
  if (table.columns.includes('tempomap'))
    for (const role of ['kind', 'end', 'offset', 'tempoMap', 'song'] as const) claim(role);
  claim('bars', (cells) => cells.every((cell) => /^'?-?\d/.test(cell)));
  claim('actions', (cells, key) => cells.some(looksLikeActions) || (key === 'actions' && cells.length === 0));
  claim(
    'number',
    (cells, key) => (key !== 'cue' && key !== 'q') || mostly(cells, (cell) => CUE_NUMBER.test(cell) || isNumber(cell)),
  );
  claim('name', (cells, key) => cells.length > 0 || key === 'name');
  for (const role of ['note', 'colour', 'list', 'rate', 'timeFormat'] as const) claim(role);
  // In a program's export, the type is that of the marker.
  claim('department', (_, key) => key !== 'type' || columns.timeFormat === undefined);
  return columns;
}

/** Avid's marker export: user, timecode, track, colour, comment. */
function isAvidMarkers(table: Table): boolean {
  return (
    mostly(filledCells(table, 1), isLabel) && mostly(filledCells(table, 2), (cell) => /^(V|A|TC|D)\d+$/.test(cell))
  );
}

export function findColumns(table: Table): Columns {
  if (!table.header && isAvidMarkers(table)) return { time: 1, colour: 3, name: 4 };
  const columns = byHeadings(table);
  const width = Math.min(
    100,
    table.rows.slice(0, SAMPLE_ROWS).reduce((most, { cells }) => Math.max(most, cells.length), 0),
  );
  const free = Array.from({ length: width }, (_, i) => i).filter((i) => !Object.values(columns).includes(i));
  const likeness = new Map(free.map((i) => [i, timeLikeness(filledCells(table, i))]));
  if (columns.time === undefined && columns.bars === undefined) {
    // Under a heading that says something else, plain numbers are not taken for times.
    const least = table.header ? 3 : 1;
    const best = Math.max(least, ...likeness.values());
    columns.time = free.find((i) => likeness.get(i) === best && !/dur|len|end|out/.test(table.columns[i] ?? ''));
  }
  if (
    !table.header &&
    columns.time !== 0 &&
    mostly(filledCells(table, 0), (cell) => CUE_NUMBER.test(cell)) &&
    width > 2
  )
    columns.number = 0;
  const isText = (i: number): boolean =>
    likeness.get(i) === 0 && i !== columns.number && filledCells(table, i).length > 0;
  columns.name ??= free.find(isText) ?? columns.number;
  return columns;
}
