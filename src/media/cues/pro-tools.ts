// Pro Tools' "Session Info as Text". The rows of its markers listing are the cues.
import { InputError, quote } from '../../engine/errors.js';
import { wrapFrame } from '../../engine/timecode/label.js';
import { parseRate } from '../../engine/timecode/rate.js';
import { Timecode } from '../../engine/timecode/timecode.js';
import { columnKey } from '../text/table.js';
import { Draft, type ImportOptions } from './draft.js';
import { defaultStyle, frameOfCell, isLabel, rateOfLabels, type TimeStyle } from './times.js';

type Cells = Record<string, string | undefined>;

const MAX_COLUMNS = 32;
const MARKERS_HEADING = /^\s*M A R K E R S +L I S T I N G/;
const ANY_HEADING = /^(?:[A-Z-] {1,2}){8,}/;

export function isProTools(text: string): boolean {
  return /^ *(SESSION NAME:|SESSION START TIME ?CODE:|M A R K E R S +L I S T)/m.test(text);
}

function sessionField(text: string, name: string): string | undefined {
  return new RegExp(`^ *${name}:(.*)`, 'm').exec(text.slice(0, 4000))?.[1].trim();
}

/** Names and comments may hold line breaks, and nothing is quoted: a marker runs up to the next numbered line. */
function markerRows(lines: string[], from: number): { line: number; text: string }[] {
  const rows: { line: number; text: string }[] = [];
  for (let i = from; i < lines.length && !ANY_HEADING.test(lines[i]); i++) {
    if (lines[i].trim() === '') continue;
    if (/^ *\d+ *\t/.test(lines[i]) || rows.length === 0) rows.push({ line: i + 1, text: lines[i] });
    else rows[rows.length - 1].text += `\n${lines[i].trimStart()}`;
  }
  return rows;
}

/** A tab within a name shows as a cell that is shorter than the width to which names are padded. */
function cellsByColumn(row: string, headings: string[]): Cells {
  const cells = row.split('\t');
  const entries = headings.map((heading, i) => {
    let cell = cells.splice(0, i === headings.length - 1 ? cells.length : 1).join('\t');
    while (columnKey(heading) === 'name' && cell.length < heading.length && cells.length > headings.length - 1 - i) {
      cell += `\t${cells.shift()}`;
    }
    return [columnKey(heading), cell.trim()];
  });
  return Object.fromEntries(entries);
}

/** LOCATION is in the format that was chosen for the export. All but timecode count from the session's start. */
function frameOfMarker(cells: Cells, startFrame: number, style: TimeStyle, notes: Set<string>): number {
  const { location = '', timereference = '', units = '' } = cells;
  if (isLabel(location)) return frameOfCell(location, style);
  const elapsed = /^samples$/i.test(units) ? timereference : location;
  if (elapsed.includes('|')) {
    throw new InputError(`${quote(elapsed)} is in bars and beats, and the file has no tempo; export it as Timecode`);
  }
  const feet = /^(\d+\+\d+)(\.\d+)?$/.exec(elapsed);
  if (feet) notes.add('Feet and frames were taken to run at 24 fps, since the file does not say.');
  if (/^\d+(:\d\d)+$/.test(elapsed)) notes.add('Some markers are given only to the second; export as Timecode.');
  const frames = feet
    ? Timecode.parse(feet[1], '24')
        .next(Number(feet[2] ?? 0))
        .convert(style.rate, { round: 'floor' }).frames
    : frameOfCell(elapsed, { ...style, unit: 'samples' });
  return wrapFrame(startFrame + frames, style.rate);
}

export function readProTools(text: string, options: ImportOptions): Draft {
  const stated = sessionField(text, 'TIME ?CODE FORMAT')?.replace(/\s*frames?$/i, '');
  const draft = new Draft('Pro Tools markers', stated ? parseRate(stated) : rateOfLabels(text, options.rate));
  draft.name = sessionField(text, 'SESSION NAME') ?? '';
  const sampleRateHz = Number.parseFloat(sessionField(text, 'SAMPLE RATE') ?? '') || (options.sampleRateHz ?? 48_000);
  const style = { ...defaultStyle(draft.rate), sampleRateHz };
  const startFrame = frameOfCell(sessionField(text, 'SESSION START TIME ?CODE') ?? '0', style);
  const lines = text.split('\n');
  const listing = lines.findIndex((line) => MARKERS_HEADING.test(line));
  const header = lines.findIndex((line, i) => i > listing && line.trim() !== '');
  if (listing < 0) draft.notes.add('The export has no markers listing; tick "Include Markers" in Pro Tools.');
  if (listing < 0 || header < 0) return draft;
  const headings = lines[header].trimEnd().split('\t', MAX_COLUMNS);
  for (const row of markerRows(lines, header + 1)) {
    draft.row(row.line, () => {
      const cells = cellsByColumn(row.text, headings);
      const details = { number: cells['#'], name: cells.name, note: cells.comments };
      draft.add(frameOfMarker(cells, startFrame, style, draft.notes), details);
    });
  }
  return draft;
}
