// The one folder in which the console may write LTC files, with the folders directly inside it. No link in it is followed.
import type { Stats } from 'node:fs';
import { lstat, mkdir, readdir, rm, rmdir, statfs } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError, quote } from '../../../engine/errors.js';
import { isTemporaryName } from '../../../media/atomic-file.js';
import { formatBytes } from '../../../media/byte-size.js';
import { isWavName, plainName } from '../../../media/ltc-file/names.js';
import { HttpError } from '../api.js';
import type { LtcFileList, StoredLtcFile } from '../messages.js';

const MAX_FILES = 1000;
const MAX_FOLDERS = 100;
/** What is kept free for settings and shows: a tenth of the disk, within these bounds. */
const [LEAST_RESERVE_BYTES, MOST_RESERVE_BYTES] = [64e6, 1e9];
/** A file that is being written changes far more often than this. */
const ABANDONED_AFTER_MS = 60_000;

const statsOf = (path: string): Promise<Stats | undefined> => lstat(path).catch(() => undefined);

export async function roomIn(folder: string): Promise<number> {
  const { bavail, bsize, blocks } = await statfs(folder);
  const reserveBytes = Math.min(Math.max((blocks * bsize) / 10, LEAST_RESERVE_BYTES), MOST_RESERVE_BYTES);
  return Math.max(0, Math.floor(bavail * bsize - reserveBytes));
}

export function checkRoom(bytes: number, roomBytes: number): void {
  if (bytes <= roomBytes) return;
  throw new HttpError(507, `${formatBytes(bytes)} are needed, and the box has room for ${formatBytes(roomBytes)}`);
}

export class Shelf {
  constructor(private readonly root: string) {}

  async list(): Promise<LtcFileList> {
    const { root } = this;
    const entries = await readdir(root, { withFileTypes: true }).catch(() => []);
    const folders = entries
      .flatMap((entry) => (entry.isDirectory() ? [entry.name] : []))
      .sort()
      .slice(0, MAX_FOLDERS);
    const files: StoredLtcFile[] = [];
    for (const folder of ['', ...folders]) files.push(...(await this.filesIn(folder, MAX_FILES - files.length)));
    return { root, roomBytes: await roomIn(root).catch(() => roomIn(dirname(root))), folders, files };
  }

  /** The path for a new file, whose folder is made if need be. */
  async makePlace(folder: string, name: string, bytes: number): Promise<string> {
    const { roomBytes, folders, files } = await this.list();
    checkRoom(bytes, roomBytes);
    if (files.length >= MAX_FILES || (folder && !folders.includes(folder) && folders.length >= MAX_FOLDERS))
      throw new HttpError(507, `the box keeps up to ${MAX_FILES} files in ${MAX_FOLDERS} folders; remove some`);
    const path = await this.pathOf(folder, name);
    if (await statsOf(path))
      throw new HttpError(409, `${quote(name)} is already there; remove it, or use another name`);
    await mkdir(dirname(path), { recursive: true });
    return path;
  }

  /** A folder goes with its last file. */
  async remove(folder: string, name: string): Promise<void> {
    const path = await this.pathOf(folder, name);
    if (!isWavName(name) || !(await statsOf(path))?.isFile()) throw new HttpError(404, `there is no ${quote(name)}`);
    await rm(path);
    if (folder) await rmdir(dirname(path)).catch(() => {});
  }

  private async pathOf(folder: string, name: string): Promise<string> {
    const path = join(this.root, plainName(folder));
    if (folder && (await statsOf(path))?.isDirectory() === false)
      throw new InputError(`${quote(folder)} is a file or a link, not a folder`);
    return join(path, plainName(name));
  }

  /** It also clears away what a power cut left half written, which nobody could otherwise see or remove. */
  private async filesIn(folder: string, most: number): Promise<StoredLtcFile[]> {
    const files: StoredLtcFile[] = [];
    const names = await readdir(join(this.root, folder)).catch(() => []);
    for (const name of names.sort()) {
      const path = join(this.root, folder, name);
      const stats = isTemporaryName(name) || (isWavName(name) && files.length < most) ? await statsOf(path) : undefined;
      if (!stats?.isFile()) continue;
      if (isWavName(name)) files.push({ folder, name, bytes: stats.size });
      else if (Math.abs(Date.now() - stats.mtimeMs) > ABANDONED_AFTER_MS) await rm(path, { force: true });
    }
    return files;
  }
}
