import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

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
