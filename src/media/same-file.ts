import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../engine/errors.js';

/** The same for every name of one regular file, links included, and for one that is yet to be made. Null otherwise. */
function identityOf(path: string): string | null {
  try {
    const found = statSync(path, { throwIfNoEntry: false });
    if (found) return found.isFile() ? `${found.dev}:${found.ino}` : null;
    return join(realpathSync(dirname(path)), basename(path));
  } catch {
    return resolve(path);
  }
}

export function isSameFile(a: string, b: string): boolean {
  const identity = identityOf(a);
  return identity !== null && identity === identityOf(b);
}

export function refuseOwnInput(output: string, input: string | undefined): void {
  if (input !== undefined && input !== '-' && isSameFile(output, input))
    throw new InputError(`${output} is also the input; give the output another name`);
}
