// An output that appears under its name whole, or not at all.

import {
  closeSync,
  fsyncSync,
  linkSync,
  lstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../engine/errors.js';
import { cannotWrite } from './file-errors.js';

export interface OutputOptions {
  /** Whether a file that already has the name may be replaced. */
  overwrite?: boolean;
}

const alreadyExists = (path: string): Error => new InputError(`${path} already exists; add --force to replace it`);

export const isTemporaryName = (name: string): boolean => /^\.timekeeper-\d+-\w*\.part$/.test(name);

const unfinished = new Set<AtomicFile>();

function discardUnfinished(): void {
  for (const file of unfinished) file.discard();
}

/** Makes an interrupt remove temporary files. Only for a program that returns to the event loop as it writes. */
export function discardOnInterrupt(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      discardUnfinished();
      process.kill(process.pid, signal);
    });
  }
}

/** Throws if `path` may not be written. A pipe or a device is a `stream`, which is written in place. */
export function checkOutput(path: string, { overwrite = false }: OutputOptions = {}): 'new' | 'file' | 'stream' {
  let found: ReturnType<typeof statSync>;
  try {
    found = statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    throw new InputError(cannotWrite(path, error));
  }
  if (!found) return 'new';
  if (found.isDirectory()) throw new InputError(`cannot write ${path}: it is a folder`);
  if (!found.isFile()) return 'stream';
  if (!overwrite) throw alreadyExists(path);
  return 'file';
}

export class AtomicFile {
  /** False for a pipe or a device, whose earlier bytes cannot be rewritten. */
  readonly seekable: boolean;
  private readonly finalPath: string;
  private readonly openPath: string;
  private descriptor: number | undefined;

  constructor(
    readonly path: string,
    private readonly options: OutputOptions = {},
  ) {
    const kind = checkOutput(path, options);
    this.seekable = kind !== 'stream';
    this.finalPath = kind === 'file' ? realpathSync(path) : path;
    const temporaryName = `.timekeeper-${process.pid}-${Math.random().toString(36).slice(2)}.part`;
    this.openPath = this.seekable ? join(dirname(this.finalPath), temporaryName) : path;
    try {
      this.descriptor = openSync(this.openPath, this.seekable ? 'wx' : 'w');
    } catch (error) {
      throw new InputError(cannotWrite(path, error));
    }
    if (unfinished.size === 0) process.on('exit', discardUnfinished);
    unfinished.add(this);
  }

  /** Appends `bytes`, or puts them at `position` without moving the end. */
  write(bytes: Uint8Array, position?: number): void {
    if (this.descriptor === undefined) throw new Error(`${this.path} is closed`);
    try {
      for (let done = 0; done < bytes.length; ) {
        done += writeSync(
          this.descriptor,
          bytes,
          done,
          bytes.length - done,
          position === undefined ? null : position + done,
        );
      }
    } catch (error) {
      this.discard();
      throw new Error(cannotWrite(this.path, error));
    }
  }

  /** Waits until the disk has what was written. */
  flush(): void {
    if (this.descriptor !== undefined && this.seekable) fsyncSync(this.descriptor);
  }

  /** Gives the file its name. */
  finish(): void {
    try {
      this.close();
      if (this.seekable) this.publish();
    } finally {
      this.discard();
    }
  }

  /** Removes what was written. It does nothing after `finish`, so it suits a `finally`. */
  discard(): void {
    if (!unfinished.delete(this)) return;
    if (unfinished.size === 0) process.off('exit', discardUnfinished);
    this.close();
    if (this.seekable) rmSync(this.openPath, { force: true });
  }

  private close(): void {
    const descriptor = this.descriptor;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private publish(): void {
    if (!this.options.overwrite) {
      try {
        // Unlike a rename, a link fails if someone has taken the name meanwhile.
        linkSync(this.openPath, this.finalPath);
        return;
      } catch {
        // The FAT and exFAT of memory cards have no links.
        if (lstatSync(this.finalPath, { throwIfNoEntry: false })) throw alreadyExists(this.path);
      }
    }
    renameSync(this.openPath, this.finalPath);
  }
}

export function writeFileAtomically(path: string, content: string | Uint8Array, options?: OutputOptions): void {
  const file = new AtomicFile(path, options);
  file.write(typeof content === 'string' ? Buffer.from(content) : content);
  file.finish();
}
