import { spawnSync } from 'node:child_process';
import { readlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { addon } from './addon.js';
import { errnoName, errnoText } from './errno.js';

const NOT_ALLOWED = 'this user may not use it';

export const PRIORITY_REMEDY =
  'Add "@audio - rtprio 95" to /etc/security/limits.conf, join the audio group and log in again; ' +
  'for a systemd service set LimitRTPRIO=95, and for a container add the SYS_NICE capability.';

function setThroughChrt(priority: number): string | null {
  const threadId = basename(readlinkSync('/proc/thread-self'));
  const args = [priority > 0 ? '-f' : '-o', '-p', String(priority), threadId];
  const { status, stderr, error } = spawnSync('chrt', args, { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } });
  if (error) return 'neither the native addon nor chrt is installed';
  if (status === 0) return null;
  return stderr.includes('not permitted') ? NOT_ALLOWED : stderr.trim();
}

/**
 * Gives the calling thread real-time priority (SCHED_FIFO, 1 to 99), or normal scheduling again for 0.
 * Returns null, or why that was refused.
 */
export function setThreadPriority(priority: number): string | null {
  if (process.platform !== 'linux') return 'it needs Linux';
  if (!addon) return setThroughChrt(priority);
  const result = addon.setPriority(priority);
  if (result === 0) return null;
  return errnoName(result) === 'EPERM' ? NOT_ALLOWED : errnoText(result);
}
