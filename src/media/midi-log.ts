// MIDI as JSON lines: `{"t": seconds of the first start bit, "bytes": [241, 0]}`.
import { InputError, quote } from '../engine/errors.js';
import { readTextFile } from './text/file.js';

/** About nine hours of MTC. */
const MAX_FILE_BYTES = 200 * 2 ** 20;

export interface MidiLogLine {
  readonly t: number;
  readonly bytes: readonly number[];
}

function isByte(value: unknown): boolean {
  return typeof value === 'number' && value === (value & 0xff);
}

function parseLine(line: string, place: string): MidiLogLine {
  let parsed: Partial<Record<keyof MidiLogLine, unknown>>;
  try {
    parsed = Object(JSON.parse(line));
  } catch {
    throw new InputError(`${place}: ${quote(line)} is not JSON; a line reads {"t": 0.5, "bytes": [241, 0]}`);
  }
  const { t, bytes } = parsed;
  if (typeof t !== 'number' || !Number.isFinite(t)) throw new InputError(`${place}: "t" must be a number of seconds`);
  if (!Array.isArray(bytes) || !bytes.every(isByte)) {
    throw new InputError(`${place}: "bytes" must be a list of whole numbers from 0 to 255`);
  }
  return { t, bytes };
}

/** In time order, whatever the file's. */
export function readMidiLog(path: string): MidiLogLine[] {
  const lines = readTextFile(path, MAX_FILE_BYTES).split('\n');
  return lines
    .flatMap((line, index) => (line.trim() ? [parseLine(line, `${path}, line ${index + 1}`)] : []))
    .sort((a, b) => a.t - b.t);
}

export function formatMidiLogLine({ t, bytes }: MidiLogLine): string {
  return `{"t":${Number(t.toFixed(7))},"bytes":[${bytes.join(',')}]}\n`;
}
