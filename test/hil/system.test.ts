import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { describe, expect, onTestFinished, test } from 'vitest';
import { systemClock as clock } from '../../src/drivers/clock/system-clock.js';
import { VirtualClock } from '../../src/drivers/clock/virtual-clock.js';
import { answerDoorbell, openDoorbell, ringDoorbell } from '../../src/drivers/system/doorbell.js';
import { DescriptorWaiter } from '../../src/drivers/system/waiter.js';
import { clockContract } from '../contract/clock.js';
import { needs, noAddon, noProgram } from '../support/needs.js';

const DRIVERS = new URL('../../dist/drivers/', import.meta.url);

/** Runs the body of an async function in a worker, where `load` imports a built driver, and returns its result. */
async function inWorker(body: string, env = {}) {
  const code = `const load = (path) => import('${DRIVERS}' + path);
    (async () => { ${body} })().then((result) => require('node:worker_threads').parentPort.postMessage(result));`;
  return (await once(new Worker(code, { eval: true, env: { ...process.env, ...env } }), 'message'))[0];
}

describe('the system clock', () => clockContract(clock));
describe('the virtual clock', () => clockContract(new VirtualClock(5)));

describe.each([
  ['with the addon', {}, noAddon],
  ['without the addon', { TIMEKEEPER_NO_ADDON: '1' }, noProgram('chrt')],
])('a worker %s', (_, env, lack) => {
  needs(lack);

  test('sleeps by the same clock as the main thread', async () => {
    const deadlineS = clock.nowS() + 0.15;
    const body = `const { systemClock } = await load('clock/system-clock.js');
      systemClock.sleepUntil(${deadlineS});
      return systemClock.nowS();`;
    const wokeS = await inWorker(body, env);
    expect(wokeS).toBeGreaterThanOrEqual(deadlineS);
    expect(wokeS).toBeLessThanOrEqual(clock.nowS());
  });

  test('gets real-time priority for itself alone, or is told why not', async () => {
    const body = `const refusal = (await load('system/priority.js')).setThreadPriority(3);
      const priorityOf = (who) => require('node:fs').readFileSync('/proc/' + who + '/stat', 'utf8').split(') ')[1].split(' ')[37];
      return [refusal, priorityOf('thread-self'), priorityOf('self')];`;
    const isAllowed = spawnSync('chrt', ['-f', '3', 'true']).status === 0;
    expect(await inWorker(body, env)).toEqual(isAllowed ? [null, '3', '0'] : ['this user may not use it', '0', '0']);
  });

  test('polls an input that has no descriptor, however far off the deadline is', async () => {
    const body = `const waiter = new (await load('system/waiter.js')).DescriptorWaiter();
      waiter.watch([-1]);
      return waiter.waitUntil(Infinity);`;
    expect(await inWorker(body, env)).toBe(1);
  });
});

describe('a waiter', () => {
  needs(noAddon);

  test('says which doorbell another thread rang, and otherwise waits out its deadline', async () => {
    const doorbells = [openDoorbell(), openDoorbell()];
    onTestFinished(() => doorbells.forEach(closeSync));
    const waiter = new DescriptorWaiter();
    waiter.watch(doorbells);
    await inWorker(`(await load('system/doorbell.js')).ringDoorbell(${doorbells[1]});`);
    expect(waiter.waitUntil(Infinity)).toBe(0b10);
    ringDoorbell(doorbells[0]);
    expect(waiter.waitUntil(0)).toBe(0b11);
    doorbells.forEach(answerDoorbell);
    const deadlineS = clock.nowS() + 0.01;
    expect(waiter.waitUntil(deadlineS)).toBe(0);
    expect(clock.nowS()).toBeGreaterThanOrEqual(deadlineS);
  });
});

describe('a native socket', () => {
  needs(noAddon);

  test('is free again once the worker that bound it has ended', async () => {
    const bind = (port: number) =>
      `return (await (await load('network/udp.js')).openUdpSocket({ address: 0x7f000001, port: ${port} })).local.port;`;
    const port = await inWorker(bind(0));
    await expect.poll(() => inWorker(bind(port)), { timeout: 20_000 }).toBe(port);
  });
});
