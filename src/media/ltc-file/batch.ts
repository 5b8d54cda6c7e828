// A list of LTC files to make, from CSV or JSON as people save it.
import { InputError, quote } from '../../engine/errors.js';
import { unguardCell } from '../text/csv.js';
import { looksLikeJson, parseJson } from '../text/json.js';
import { columnKey, readTable } from '../text/table.js';
import { type Field, fieldOf, optionsOfRow } from './batch-fields.js';
import { wavName } from './names.js';
import { type LtcFileOptions, type LtcFilePlan, planLtcFile } from './plan.js';

interface BatchJob {
  /** A plain file name, with no folder. */
  name: string;
  plan: LtcFilePlan;
}

export interface Batch {
  jobs: BatchJob[];
  warnings: string[];
}

interface Entry {
  place: string;
  /** Each heading with its value. */
  cells: [heading: string, value: string][];
}

const MAX_JOBS = 100_000;
const MAX_FAULTS_SHOWN = 20;

function entriesOfCsv(text: string): Entry[] {
  const { header, rows, separator } = readTable(text, (key) => fieldOf(key) !== undefined);
  if (!header)
    throw new InputError('no header row was found; name the columns, such as name, start, rate and duration');
  return rows.map(({ line, cells }) => {
    const values = separator === ';' && cells.length > header.cells.length ? joinDropFrames(cells) : cells;
    if (values.slice(header.cells.length).some(Boolean)) {
      throw new InputError(
        `line ${line} has more cells than the header; put quotes round a value that holds ${quote(separator)}`,
      );
    }
    return { place: `line ${line}`, cells: header.cells.map((heading, i) => [heading, unguardCell(values[i] ?? '')]) };
  });
}

/** Where semicolons separate cells, an unquoted 01:00:00;00 has been cut in two. */
function joinDropFrames(cells: readonly string[]): string[] {
  const joined: string[] = [];
  for (const cell of cells) {
    const isFrames = /^\d\d$/.test(cell) && /^\d\d?:\d\d:\d\d$/.test(joined.at(-1) ?? '');
    joined.push(isFrames ? `${joined.pop()};${cell}` : cell);
  }
  return joined;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A list of objects, an object that holds such a list, one object, or an object a line. */
function entriesOfJson(text: string): Entry[] {
  const whole = parseJson(text);
  const lists = isRecord(whole) ? Object.values(whole).filter(Array.isArray) : [];
  if (lists.length > 1) throw new InputError('the JSON holds several lists; keep only the one of files');
  const items: unknown[] = Array.isArray(whole) ? whole : (lists[0] ?? [whole]);
  return items.map((item, i) => {
    const place = `item ${i + 1}`;
    if (!isRecord(item))
      throw new InputError(`${place} is not an object with keys such as name, start, rate and duration`);
    const cells = Object.entries(item).map(([key, value]): [string, string] => {
      if (value === null || typeof value !== 'object') return [key, `${value ?? ''}`.trim()];
      if (fieldOf(columnKey(key))) throw new InputError(`${place}: ${quote(key)} must be text or a number`);
      return [key, ''];
    });
    return { place, cells };
  });
}

function jobOf({ cells }: Entry, defaults: Partial<LtcFileOptions>, ignored: Set<string>): BatchJob {
  const row = new Map<Field, string>();
  for (const [heading, typed] of cells) {
    const field = fieldOf(columnKey(heading));
    // East Asian keyboards type digits and colons at full width.
    const value = field === 'name' || field === 'title' || field === 'text' ? typed : typed.normalize('NFKC');
    if (!field && value) ignored.add(heading);
    if (!field || !value) continue;
    if ((row.get(field) ?? value) !== value) throw new InputError(`two columns give the ${field}, and they differ`);
    row.set(field, value);
  }
  const plan = planLtcFile(optionsOfRow(row, defaults));
  return { name: wavName(row.get('name') ?? row.get('title') ?? plan.fileName), plan };
}

/** Checks every row before any file is written. `defaults` fill in what a row leaves out. */
export function readBatch(text: string, defaults: Partial<LtcFileOptions> = {}): Batch {
  // The fences of a pasted code block are blanked, which keeps the line numbers.
  const list = text.replace(/^```.*$/gm, '');
  const entries = looksLikeJson(list) ? entriesOfJson(list) : entriesOfCsv(list);
  if (entries.length === 0) throw new InputError('the list holds no files to make');
  if (entries.length > MAX_JOBS) throw new InputError(`the list is longer than the limit of ${MAX_JOBS} files`);
  const [ignored, places] = [new Set<string>(), new Map<string, string>()];
  const jobs: BatchJob[] = [];
  const faults: string[] = [];
  for (const entry of entries) {
    try {
      const job = jobOf(entry, defaults, ignored);
      // Names that differ only in case are one file on Windows and macOS.
      const key = job.name.normalize().toLowerCase();
      if (places.has(key)) throw new InputError(`${quote(job.name)} is also the file of ${places.get(key)}`);
      places.set(key, entry.place);
      jobs.push(job);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (faults.push(`${entry.place}: ${error.message}`) === MAX_FAULTS_SHOWN) break;
    }
  }
  const warnings = [...ignored]
    .slice(0, MAX_FAULTS_SHOWN)
    .map((heading) => `the column ${quote(heading)} is not a setting, and is ignored`);
  if (faults.length > 0) throw new InputError([...faults, ...warnings].join('\n'));
  return { jobs, warnings };
}
