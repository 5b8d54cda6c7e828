import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { MAX_NAME_LENGTH } from '../../engine/link/limits.js';

export const VERSION: string = JSON.parse(
  readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
).version;

export function nameOrHostname(name: string): string {
  return name || hostname().slice(0, MAX_NAME_LENGTH);
}
