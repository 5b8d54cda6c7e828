// Reads and writes on a non-blocking descriptor. Each returns a count of bytes, or minus errno, and never throws.
import { readSync, writeSync } from 'node:fs';
import { addon } from './addon.js';
import { resultOf } from './errno.js';

export function readDescriptor(descriptor: number, bytes: Uint8Array): number {
  if (addon) return addon.read(descriptor, bytes, bytes.length);
  try {
    return readSync(descriptor, bytes, 0, bytes.length, null);
  } catch (error) {
    return resultOf(error);
  }
}

export function writeDescriptor(descriptor: number, bytes: Uint8Array, length: number): number {
  if (addon) return addon.write(descriptor, bytes, length);
  try {
    return writeSync(descriptor, bytes, 0, length);
  } catch (error) {
    return resultOf(error);
  }
}
