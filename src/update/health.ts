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

function complaintAbout(status: BoxStatus, required: readonly string[], steadyS: number): string | null {
  const lost = required.filter((role) => !workingDevices(status).includes(role));
  if (lost.length > 0) return `these devices worked before and do not now: ${lost.join(', ')}`;
  if (status.counters.workerRestarts > 0) return 'a real-time thread had to be restarted';
  return status.uptimeS < steadyS ? `the firmware has not stayed up for ${steadyS} s` : null;
}

/** Rejects with the last complaint if the firmware has not proved itself within the limit. */
export async function proveHealthy(
  required: readonly string[],
  { consoleFile, steadyS, limitS }: Trial,
): Promise<void> {
  const endMs = performance.now() + 1000 * limitS;
  for (;;) {
    const complaint = await askStatus(consoleFile).then(
      (status) => complaintAbout(status, required, steadyS),
      messageOf,
    );
    if (!complaint) return;
    if (performance.now() >= endMs) throw new Error(complaint);
    await sleep(POLL_MS);
  }
}
