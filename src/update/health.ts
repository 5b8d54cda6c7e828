// Whether the firmware works, judged from its own console, since a box that cannot be reached cannot be mended.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../engine/errors.js';
import type { BoxStatus } from '../ui/box.js';

const REQUEST_MS = 5000;
const POLL_MS = 500;

export interface Trial {
  /** Holds what `timekeeper run` prints: the address of its console. */
  readonly consoleFile: string;
  /** How long the firmware must have run without a restart. */
  readonly steadyS: number;
  readonly limitS: number;
}

export async function askStatus(consoleFile: string): Promise<BoxStatus> {
  try {
    const url = new URL('/api/status', readFileSync(consoleFile, 'utf8').trim());
    const response = await fetch(url, { signal: AbortSignal.timeout(REQUEST_MS) });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return (await response.json()) as BoxStatus;
  } catch (error) {
    throw new Error(`the firmware does not answer (${messageOf(error)})`);
  }
}

export function workingDevices({ devices }: BoxStatus): string[] {
  return devices.filter(({ state }) => state === 'ok').map(({ role }) => role);
}

/** Returns a judge of one status after another, which gives its complaint or null. */
function judgeFor(required: readonly string[], steadyS: number): (status: BoxStatus) => string | null {
  let [restarts, restartedS] = [0, 0];
  return (status) => {
    const { workerRestarts = 0 } = status.counters;
    if (workerRestarts !== restarts) [restarts, restartedS] = [workerRestarts, status.uptimeS];
    const lost = required.filter((role) => !workingDevices(status).includes(role));
    if (lost.length > 0) return `these devices worked before and do not now: ${lost.join(', ')}`;
    if (status.uptimeS - restartedS >= steadyS) return null;
    return `${restarts > 0 ? 'a real-time thread' : 'the firmware'} has not stayed up for ${steadyS} s`;
  };
}

/** Rejects with the last complaint if the firmware has not proved itself within the limit. */
export async function proveHealthy(required: readonly string[], trial: Trial): Promise<void> {
  const judge = judgeFor(required, trial.steadyS);
  const endMs = performance.now() + 1000 * trial.limitS;
  for (;;) {
    const complaint = await askStatus(trial.consoleFile).then(judge, messageOf);
    if (!complaint) return;
    if (performance.now() >= endMs) throw new Error(complaint);
    await sleep(POLL_MS);
  }
}
