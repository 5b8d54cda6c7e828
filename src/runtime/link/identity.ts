// What a box or a program goes by on the link.
import { randomBytes, randomInt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { MAX_NAME_LENGTH } from '../../engine/link/limits.js';

export const VERSION: string = JSON.parse(
  readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
).version;

export function nameOrHostname(name: string): string {
  return name || hostname().slice(0, MAX_NAME_LENGTH);
}

/** For a client, and for each of its connections to a broker. */
export function newId(): string {
  return randomBytes(8).toString('hex');
}

/** For the datagrams. */
export function randomSession(): number {
  return randomInt(-(2 ** 31), 2 ** 31);
}
