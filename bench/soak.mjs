#!/usr/bin/env node
// Runs the box for a duration (30m by default) under a stream of requests and source faults, and checks that its
// memory is flat. Needs Linux and socat.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseDurationS } from '../dist/engine/settings/duration.js';
import { RATES } from '../dist/engine/timecode/rate.js';
import { serialPort, startBox } from './box/start-box.mjs';

const durationS = parseDurationS(process.argv[2] ?? '30m', RATES[25]);
const PARTS = 10;
/** From the second fifth of the run, when the compiler has settled, to the last. */
const MAX_GROWTH_MIB = 3;
const DISTURB_EVERY_S = 3;
const DISTURBANCES = [
  ['/api/rack/deck', { cableA: false }],
  ['/api/rack/deck', { cableA: true }],
  ['/api/settings', { offset: '01:00:00:00' }],
  ['/api/rack/deck', { locate: '10:00:00:00', noiseDbfs: -40 }],
  ['/api/settings', { offset: '00:00:00:00' }],
  ['/api/rack/deck', { noiseDbfs: -90 }],
];

const { path, far } = await serialPort();
far.stdout.resume();
const box = await startBox({ 'midi.port': path }, { args: ['--demo'] });

async function disturb([route, change]) {
  const request = { method: 'PATCH', headers: { 'content-type': 'application/json' }, body: JSON.stringify(change) };
  const response = await fetch(box.url + route, request);
  const answer = await response.text();
  if (!response.ok) throw new Error(`${route}: ${answer}`);
}

const startMs = performance.now();
const elapsedS = () => (performance.now() - startMs) / 1000;
const meansMiB = [];
let disturbances = 0;
for (let part = 1; part <= PARTS; part++) {
  let [sumMiB, samples] = [0, 0];
  do {
    if (elapsedS() > DISTURB_EVERY_S * (disturbances + 1))
      await disturb(DISTURBANCES[disturbances++ % DISTURBANCES.length]);
    await Promise.all([box.status(), sleep(50)]);
    sumMiB += box.residentMiB();
    samples++;
  } while (elapsedS() < (part * durationS) / PARTS);
  meansMiB.push(sumMiB / samples);
  console.log(`${elapsedS().toFixed(0).padStart(6)} s  ${meansMiB.at(-1).toFixed(1)} MiB`);
}

const { counters } = await box.status();
await box.stop();
far.kill();
const growthMiB = (meansMiB[8] + meansMiB[9] - meansMiB[2] - meansMiB[3]) / 2;
console.log(`growth ${growthMiB.toFixed(1)} MiB (at most ${MAX_GROWTH_MIB}); ${JSON.stringify(counters)}`);
process.exitCode = growthMiB <= MAX_GROWTH_MIB && counters.workerRestarts === 0 ? 0 : 1;
