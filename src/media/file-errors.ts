// Why a file could not be read or written, in a user's words.
import { InputError, messageOf } from '../engine/errors.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'its folder is a file',
  EEXIST: 'its folder is a file',
  EISDIR: 'it is a folder',
  ENAMETOOLONG: 'the name is too long',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk is full',
  EFBIG: 'the disk is full, or takes no file this large',
  EIO: 'the disk has a fault',
};

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

export function reasonOf(error: unknown): string {
  return REASONS[codeOf(error)] ?? messageOf(error);
}

export function unreadable(name: string, error: unknown): InputError {
  return new InputError(`cannot read ${name}: ${reasonOf(error)}`);
}

export function cannotWrite(path: string, error: unknown): string {
  return `cannot write ${path}: ${codeOf(error) === 'ENOENT' ? 'its folder does not exist' : reasonOf(error)}`;
}
