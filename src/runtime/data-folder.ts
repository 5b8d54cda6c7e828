// Where a box keeps its files, and the lock that keeps a second box out.
import { closeSync, constants, mkdirSync, openSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { lockName } from '../drivers/system/lock-name.js';
import { InputError, messageOf } from '../engine/errors.js';

/** BSD's flag that takes an exclusive lock while opening; Node has no name for it. */
const O_EXLOCK = 0x20;

type Unlock = () => void;

function userDataRoot(): string {
  const { XDG_STATE_HOME = '', LOCALAPPDATA } = process.env;
  if (isAbsolute(XDG_STATE_HOME)) return XDG_STATE_HOME;
  if (process.platform === 'win32') return LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local');
  return join(homedir(), ...(process.platform === 'darwin' ? ['Library', 'Application Support'] : ['.local', 'state']));
}

/** Playing with the simulated rack must not change a real box's settings. */
export function defaultDataFolder(simulated: boolean): string {
  return join(userDataRoot(), 'timekeeper', simulated ? 'simulated' : 'box');
}

function lockByFile(folder: string): Unlock {
  const descriptor = openSync(join(folder, '.lock'), constants.O_CREAT | constants.O_NONBLOCK | O_EXLOCK);
  return () => closeSync(descriptor);
}

function lockByName(folder: string): Promise<Unlock> {
  const { dev, ino } = statSync(folder, { bigint: true });
  return lockName(`timekeeper-${dev}-${ino}`);
}

/**
 * Makes the folder and takes it for this process. The kernel drops the lock however the process ends, so none is
 * ever stale. A folder that cannot be made is not locked: the settings store reports that, and timecode goes on.
 */
export async function takeDataFolder(folder: string): Promise<Unlock> {
  try {
    mkdirSync(folder, { recursive: true });
    return ['linux', 'win32'].includes(process.platform) ? await lockByName(folder) : lockByFile(folder);
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (['EADDRINUSE', 'EAGAIN'].includes(code))
      throw new Error(`another TimeKeeper is using the data folder ${folder}; stop it, or give another --data-dir`);
    if (['EEXIST', 'ENOTDIR'].includes(code)) throw new InputError(`--data-dir: ${folder} is not a folder`);
    if (['EROFS', 'ENOSPC', 'EACCES', 'EPERM', 'EDQUOT', 'EIO'].includes(code)) return () => {};
    throw new InputError(`--data-dir: ${messageOf(error)}`);
  }
}
