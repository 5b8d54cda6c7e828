import { spawnSync } from 'node:child_process';
import { readdirSync, readlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { addon } from './addon.js';
import { errnoName, errnoText } from './errno.js';

const NOT_ALLOWED = 'this user may not use it';
const THIS_THREAD = 0;
/** Node starts them before any other thread: one for delayed tasks, and a pool of four. Node 20 does not name them. */
const V8_HELPERS = 5;
/** Thread ids count up, and wrap at this or sooner. */
const MAX_THREAD_ID = 2 ** 22;

export const PRIORITY_REMEDY =
  'Add "@audio - rtprio 95" to /etc/security/limits.conf, join the audio group and log in again; ' +
  'for a systemd service set LimitRTPRIO=95, and for a container add the SYS_NICE capability.';

function setThroughChrt(priority: number, threadId: number): string | null {
  const id = threadId === THIS_THREAD ? basename(readlinkSync('/proc/thread-self')) : String(threadId);
  const args = [priority > 0 ? '-f' : '-o', '-p', String(priority), id];
  const { status, stderr, error } = spawnSync('chrt', args, { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } });
  if (error) return 'neither the native addon nor chrt is installed';
  if (status === 0) return null;
  return stderr.includes('not permitted') ? NOT_ALLOWED : stderr.trim();
}

/**
 * Gives a thread real-time priority (SCHED_FIFO, 1 to 99), or normal scheduling again for 0.
 * Returns null, or why that was refused.
 */
export function setThreadPriority(priority: number, threadId: number = THIS_THREAD): string | null {
  if (process.platform !== 'linux') return 'it needs Linux';
  if (!addon) return setThroughChrt(priority, threadId);
  const result = addon.setPriority(priority, threadId);
  if (result === 0) return null;
  return errnoName(result) === 'EPERM' ? NOT_ALLOWED : errnoText(result);
}

/** The ids of the threads that compile and collect garbage for all the others. Linux only. */
export function v8HelperThreads(): number[] {
  const age = (threadId: number): number => (threadId - process.pid + MAX_THREAD_ID) % MAX_THREAD_ID;
  const oldestFirst = readdirSync('/proc/self/task')
    .map(Number)
    .sort((a, b) => age(a) - age(b));
  return oldestFirst.slice(1, 1 + V8_HELPERS);
}
