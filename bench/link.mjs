#!/usr/bin/env node
// A running host with many light clients on loopback: how far each is from the host, and what they cost it.
// --busy adds two processes that spin, and asks the host for its status every 5 ms. Needs Linux.
import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { systemClock } from '../dist/drivers/clock/system-clock.js';
import { LOOPBACK_ADDRESS } from '../dist/engine/network/address.js';
import { joinLink } from '../dist/link.js';
import { keysOf } from '../dist/runtime/link/keys.js';
import { ProgramStation } from '../dist/runtime/link/program-station.js';
import { startBox } from './box/start-box.mjs';

const { values } = parseArgs({
  options: {
    clients: { type: 'string', default: '0,5,50,500' },
    seconds: { type: 'string', default: '15' },
    port: { type: 'string', default: '18013' },
    busy: { type: 'boolean', default: false },
  },
});
const [seconds, port] = [Number(values.seconds), Number(values.port)];
const token = 'for the benchmark';
const FPS = 25;
const JOIN_MS = 60_000;
const WARM_UP_MS = 5000;
/** All the clients share this process, so watching more would hold them up. */
const MAX_WATCHED = 50;

/** A box's true position. Here all share one clock, so the offset that this client estimates is its whole error. */
async function witness(boxPort) {
  const station = await ProgramStation.open((await keysOf(token)).time, LOOPBACK_ADDRESS);
  station.setHosts([{ address: LOOPBACK_ADDRESS, port: boxPort }]);
  return {
    close: () => station.close(),
    hasTime: () => station.latest() !== null,
    frameAt(nowS) {
      const { frame, atS, framesPerSecond } = station.latest();
      return frame + (nowS - atS - station.report().followed.clockOffsetS) * framesPerSecond;
    },
  };
}

/** Null if this process was held up while it read the position, so that the instant is not known. */
function errorUs(client, truth) {
  client.position();
  const beforeS = systemClock.nowS();
  const frame = client.position()?.frame ?? Infinity;
  const afterS = systemClock.nowS();
  return afterS - beforeS > 50e-6 ? null : (1e6 * Math.abs(frame - truth.frameAt(afterS))) / FPS;
}

function p99(errors) {
  const worstFirst = errors.filter((us) => us !== null).sort((a, b) => b - a);
  return Math.round(worstFirst[Math.floor(worstFirst.length / 100)]);
}

async function metricOf({ url }, name) {
  const response = await fetch(`${url}/metrics`, { headers: { connection: 'close' } });
  return Number(new RegExp(`^timekeeper_${name} (.+)`, 'm').exec(await response.text())[1]);
}

const cpuSeconds = (box) => metricOf(box, 'cpu_seconds_total');

async function measure(count) {
  const [join, listen] = [port, port + 1].map((each) => `127.0.0.1:${each}`);
  const host = await startBox(
    { 'link.token': token, 'link.role': 'host', 'link.listen': join },
    { args: ['--demo'], env: { BROWSER: 'none' } },
  );
  // A standby shows where a whole box is, since it passes on the line that its outputs follow.
  const box = await startBox({ 'link.token': token, 'link.role': 'standby', 'link.join': join, 'link.listen': listen });
  const [truth, boxLine] = await Promise.all([port, port + 1].map(witness));
  const clients = await Promise.all(Array.from({ length: count }, (_, i) => joinLink({ token, join, name: `c${i}` })));
  // While hundreds join, this process can be too busy to notice that an idle connection was closed.
  const joinedNow = async () => (await host.status().catch(host.status)).services.link.clients - 1;
  for (const endMs = Date.now() + JOIN_MS; Date.now() < endMs && (await joinedNow()) < count; ) await sleep(500);
  await sleep(WARM_UP_MS);
  if (!truth.hasTime() || !boxLine.hasTime()) throw new Error('The boxes gave no time. Is the machine overloaded?');

  const spin = `for (const end = Date.now() + ${seconds}e3; Date.now() < end; );`;
  for (let i = 0; i < (values.busy ? 2 : 0); i++) spawn(process.execPath, ['-e', spin]);
  const errors = clients.slice(0, MAX_WATCHED).map(() => []);
  const boxErrors = [];
  const sampler = setInterval(() => {
    for (const [i, own] of errors.entries()) own.push(errorUs(clients[i], truth));
    const nowS = systemClock.nowS();
    boxErrors.push((1e6 * Math.abs(boxLine.frameAt(nowS) - truth.frameAt(nowS))) / FPS);
  }, 50);
  const cpuBefore = await cpuSeconds(host);
  for (const endMs = Date.now() + 1000 * seconds; Date.now() < endMs; await sleep(values.busy ? 5 : 1000))
    await host.status();
  const cpu = (100 * ((await cpuSeconds(host)) - cpuBefore)) / seconds;
  clearInterval(sampler);

  const joined = await joinedNow();
  const spread = `99th percentile: the worst client ${Math.max(0, ...errors.map(p99))} µs, a box ${p99(boxErrors)} µs`;
  console.log(
    `${joined} of ${count} joined | host ${cpu.toFixed(1)} % of a core, ${((await metricOf(host, 'peak_memory_bytes')) / 2 ** 20).toFixed(0)} MiB | ${spread}`,
  );
  await Promise.all([...clients, truth, boxLine].map((client) => client.close()));
  await Promise.all([host.stop(), box.stop()]);
}

for (const count of values.clients.split(',')) await measure(Number(count));
