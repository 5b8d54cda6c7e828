// Writes that survive a power cut. They are asynchronous, so a slow card never holds up the main thread.

import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf, reasonOf } from '../../media/file-errors.js';

const OWNER_ONLY = 0o600;

/** The disk would not take a change, so nothing changed. */
export class StorageError extends Error {
  override readonly name = 'StorageError';

  constructor(path: string, cause: unknown) {
    super(`cannot store ${path}: ${reasonOf(cause)}`, { cause });
  }
}

/** A rename is on disk only once its folder is. Windows and some file systems cannot sync a folder. */
async function syncFolder(folder: string): Promise<void> {
  try {
    const handle = await open(folder, 'r');
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!['EISDIR', 'EPERM', 'EACCES', 'EINVAL', 'ENOTSUP'].includes(codeOf(error))) throw error;
  }
}

async function writeSynced(path: string, text: string): Promise<void> {
  await rm(path, { force: true });
  const handle = await open(path, 'wx', OWNER_ONLY);
  try {
    await handle.writeFile(text);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Replaces a file whole or not at all, readable by its owner alone. Calls for one path must not overlap. */
export async function writeDurably(path: string, text: string): Promise<void> {
  // One fixed name, so that what a power cut leaves behind cannot pile up.
  const temporary = `${path}.part`;
  try {
    const created = await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    if (created) await syncFolder(dirname(created));
    await writeSynced(temporary, text);
    await rename(temporary, path);
    await syncFolder(dirname(path));
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw new StorageError(path, error);
  }
}
