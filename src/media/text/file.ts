import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../engine/errors.js';
import { formatLimit } from '../byte-size.js';
import { unreadable } from '../file-errors.js';
import { decodeText } from './decode.js';

const CHUNK_BYTES = 2 ** 20;

/** Refuses `bytes` of input, called `name`, if that is past the limit. */
export function checkSize(name: string, bytes: number, limitBytes: number): void {
  if (bytes > limitBytes) throw new InputError(`${name} is larger than the limit of ${formatLimit(limitBytes)}`);
}

// A pipe or a device has no size to ask for, so the limit also holds while reading.
function readToEnd(descriptor: number, name: string, limitBytes: number): Uint8Array {
  checkSize(name, fstatSync(descriptor).size, limitBytes);
  const scratch = Buffer.allocUnsafe(CHUNK_BYTES);
  const chunks: Buffer[] = [];
  let total = 0;
  for (let count = readSync(descriptor, scratch); count > 0; count = readSync(descriptor, scratch)) {
    total += count;
    checkSize(name, total, limitBytes);
    chunks.push(Buffer.from(scratch.subarray(0, count)));
  }
  return Buffer.concat(chunks);
}

/** A whole file, or standard input for `-`. One past the limit is refused without being read. */
export function readSmallFile(path: string, limitBytes: number): Uint8Array {
  let descriptor = 0;
  try {
    if (path === '-') return readToEnd(0, 'standard input', limitBytes);
    descriptor = openSync(path, 'r');
    return readToEnd(descriptor, path, limitBytes);
  } catch (error) {
    throw error instanceof InputError ? error : unreadable(path, error);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

/** A text file in any encoding that people save, with `\n` line ends. */
export function readTextFile(path: string, limitBytes: number): string {
  return decodeText(readSmallFile(path, limitBytes));
}
