// A real-time worker's own end of its ties to the main thread.
import { parentPort, workerData } from 'node:worker_threads';
import { PRIORITY_REMEDY, setThreadPriority } from '../../drivers/system/priority.js';
import type { InboxHandle } from './mailbox.js';
import { Reporter } from './reporter.js';

/** Places in `vitals`. The worker counts its turns; the main thread asks it to stop. */
export const TURNS = 0;
export const STOP = 1;

export interface WorkerStart<Setup> {
  readonly name: string;
  readonly inbox: InboxHandle;
  readonly vitals: Int32Array;
  readonly setup: Setup;
}

export class WorkerLink<Setup> {
  readonly reporter = new Reporter((report) => parentPort?.postMessage(report));
  readonly start: WorkerStart<Setup> = workerData;

  /** Shows that the worker is alive. Returns false once it should end. */
  turn(): boolean {
    Atomics.add(this.start.vitals, TURNS, 1);
    return Atomics.load(this.start.vitals, STOP) === 0;
  }

  /** Returns whether real-time priority was granted. */
  askForPriority(priority: number): boolean {
    const refusal = setThreadPriority(priority);
    if (refusal === null) return true;
    const remedy = process.platform === 'linux' ? ` ${PRIORITY_REMEDY}` : '';
    const message = `No real-time priority (${refusal}), so the outputs may be late when the computer is busy.${remedy}`;
    this.reporter.log({ kind: 'priority', severity: 'warning', message });
    return false;
  }
}
