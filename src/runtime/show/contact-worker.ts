// Writes the cue contacts. They are on the I2C expander: the wire thread must not wait for that bus, and a busy main
// thread would stretch the pulses.
import { workerData } from 'node:worker_threads';
import { openKernelLine } from '../../drivers/gpio/kernel-line.js';
import { setThreadPriority } from '../../drivers/system/priority.js';
import { openBoardLine } from '../board-lines.js';
import { ContactEdges } from './contact-edges.js';

export interface ContactSetup {
  readonly edges: SharedArrayBuffer;
  /** Set to 1 to end the thread. */
  readonly stop: Int32Array;
}

const PRIORITY = 60;
const STOP_CHECK_MS = 200;

const setup: ContactSetup = workerData;
const edges = new ContactEdges(setup.edges);
const lines = (['cue1', 'cue2', 'cue3', 'cue4'] as const).map((name) => openBoardLine(name, openKernelLine));
// Pulses that ended before this thread began are not made up.
const written = lines.map((_, i) => edges.countOf(i + 1) & ~1);

/** After a stuck bus, only the last pulse is still worth making. */
function catchUp(index: number): void {
  const count = edges.countOf(index + 1);
  for (let edge = Math.max(written[index] + 1, count - 1); edge <= count; edge++) lines[index].set((edge & 1) === 1);
  written[index] = count;
}

setThreadPriority(PRIORITY);
try {
  while (Atomics.load(setup.stop, 0) === 0) {
    const { total } = edges;
    for (let index = 0; index < lines.length; index++) catchUp(index);
    edges.wait(total, STOP_CHECK_MS);
  }
} finally {
  for (const line of lines) line.close();
}
