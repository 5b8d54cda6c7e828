// Loaded into a box with --import, so that a test can break its threads and set its clock over the IPC channel.
import { getEnvironmentData, isMainThread, setEnvironmentData, workerData } from 'node:worker_threads';

const THREADS = ['audio', 'wire'];
const FAULTS = ['none', 'crash', 'stall', 'crash always'];
const CLOCK_STEP = THREADS.length;

if (isMainThread) setEnvironmentData('faults', new Int32Array(new SharedArrayBuffer(12)));
const cells = getEnvironmentData('faults');
const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

const dateNow = Date.now;
Date.now = () => dateNow() + cells[CLOCK_STEP];

if (isMainThread) {
  process.on('message', ({ thread, fault, blockMs, stepClockMs }) => {
    if (blockMs) sleep(blockMs);
    else if (stepClockMs) cells[CLOCK_STEP] += stepClockMs;
    else if (thread !== 'main') cells[THREADS.indexOf(thread)] = FAULTS.indexOf(fault);
    process.send('done');
    if (thread === 'main') throw new Error('a fault on purpose');
  });
  process.channel.unref();
} else if (workerData?.vitals) {
  const { WorkerLink } = await import('../../../dist/runtime/shared/worker-link.js');
  const { turn } = WorkerLink.prototype;
  const cell = THREADS.indexOf(workerData.name);
  WorkerLink.prototype.turn = function () {
    const fault = FAULTS[Atomics.load(cells, cell)];
    if (fault === 'none') return turn.call(this);
    if (fault !== 'crash always') Atomics.store(cells, cell, 0);
    while (fault === 'stall') sleep(20);
    throw new Error('a fault on purpose');
  };
}
