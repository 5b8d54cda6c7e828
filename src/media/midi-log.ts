// MIDI as JSON lines: `{"t": seconds of the first start bit, "bytes": [241, 0]}`.

import { at, InputError, quote } from '../engine/errors.js';
import { readTextFile } from './text/file.js';
import { parseJson, strictJsonOf } from './text/json.js';

/** About nine hours of MTC. */
const MAX_FILE_BYTES = 200 * 2 ** 20;

export interface MidiLogLine {
  readonly t: number;
  readonly bytes: readonly number[];
}

function isByte(value: unknown): boolean {
  return typeof value === 'number' && value === (value & 0xff);
}

function checkMessage(value: unknown): MidiLogLine {
  const { t, bytes }: Partial<Record<keyof MidiLogLine, unknown>> = Object(value);
  if (typeof t !== 'number' || !Number.isFinite(t)) throw new InputError('"t" must be a number of seconds');
  if (!Array.isArray(bytes) || !bytes.every(isByte)) {
    throw new InputError('"bytes" must be a list of whole numbers from 0 to 255');
  }
  return { t, bytes };
}

function parseLine(line: string): MidiLogLine {
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch {
    throw new InputError(`${quote(line)} is not JSON; a line reads {"t": 0.5, "bytes": [241, 0]}`);
  }
  return checkMessage(value);
}

function parseLog(path: string, text: string): MidiLogLine[] {
  if (/^\s*\[/.test(text))
    return at(path, () => [parseJson(text)].flat().map((entry, i) => at(`entry ${i + 1}`, () => checkMessage(entry))));
  return text
    .split('\n')
    .flatMap((line, i) => (line.trim() ? [at(`${path}, line ${i + 1}`, () => parseLine(line))] : []));
}

/** In time order, whatever the file's. The lines may also be one JSON list. */
export function readMidiLog(path: string): MidiLogLine[] {
  return parseLog(path, strictJsonOf(readTextFile(path, MAX_FILE_BYTES))).sort((a, b) => a.t - b.t);
}

export function formatMidiLogLine({ t, bytes }: MidiLogLine): string {
  return `{"t":${Number(t.toFixed(7))},"bytes":[${bytes.join(',')}]}\n`;
}
