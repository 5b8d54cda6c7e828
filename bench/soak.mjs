#!/usr/bin/env node
// Runs the box for a duration (1h by default) with every output on, three consoles open, a stream of requests and
// source faults. Checks that no output breaks unless it was told to, and that memory is flat. Needs Linux and socat.
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseDurationS } from '../dist/engine/settings/timecodes.js';
import { RATES } from '../dist/engine/timecode/rate.js';
import { freeEndpoint } from './box/free-port.mjs';
import { serialPort, startBox } from './box/start-box.mjs';

const durationS = parseDurationS(process.argv[2] ?? '1h', RATES[25]);
const PARTS = 10;
/** From the second fifth of the run, when the compiler has settled, to the last. */
const MAX_GROWTH_MIB = 3;
const DISTURB_EVERY_S = 5;
/** Longer than a jump or a dropout takes to reach an output. */
const REACTION_S = 1.5;
const DISTURBANCES = [
  { route: '/api/rack/deck', change: { cableA: false } },
  { route: '/api/rack/deck', change: { cableA: true, noiseDbfs: -30 } },
  { route: '/api/settings', change: { offset: '01:00:00:00' }, jumps: true },
  { route: '/api/rack/deck', change: { locate: '10:00:00:00', noiseDbfs: -90 }, jumps: true },
  { route: '/api/settings', change: { offset: '00:00:00:00' }, jumps: true },
];

const startMs = performance.now();
const elapsedS = () => (performance.now() - startMs) / 1000;
const frameOf = (hours, minutes, seconds, frames) => ((hours * 60 + minutes) * 60 + seconds) * 25 + frames;
let jumpedS = Number.POSITIVE_INFINITY;

/** Counts an output's frames, and those that are not the last plus `step` when nothing was told to jump. */
function watcher(name, step) {
  const watched = { name, frames: 0, breaks: 0, last: 0 };
  watched.hear = (frame) => {
    if (watched.frames++ > 0 && frame !== watched.last + step && elapsedS() - jumpedS > REACTION_S) {
      watched.breaks++;
      console.log(`${elapsedS().toFixed(0).padStart(6)} s  ${name} went from frame ${watched.last} to ${frame}`);
    }
    watched.last = frame;
  };
  return watched;
}

async function udpListener(onPacket) {
  const socket = createSocket('udp4').on('message', onPacket).unref();
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${socket.address().port}`;
}

function hearMtc(stream, watched) {
  let [previous, time] = [0, 0];
  stream.on('data', (bytes) => {
    for (const byte of bytes) {
      if (previous === 0xf1) time = (byte >> 4 === 0 ? 0 : time) | ((byte & 15) << (4 * (byte >> 4)));
      if (previous === 0xf1 && byte >> 4 === 7)
        watched.hear(frameOf((time >> 24) & 31, (time >> 16) & 63, (time >> 8) & 63, time & 31));
      previous = byte;
    }
  });
}

const outputs = [watcher('MTC', 2), watcher('Art-Net', 1), watcher('OSC', 1), watcher('linked box', 1)];
const [mtc, artnet, osc, linked] = outputs;
const artnetTo = (watched) =>
  udpListener((packet) => watched.hear(frameOf(packet[17], packet[16], packet[15], packet[14])));
const { path, far } = await serialPort();
hearMtc(far.stdout, mtc);
const [link, rtp] = [await freeEndpoint(), await freeEndpoint()];
const token = { 'link.token': 'a token for the soak' };
const box = await startBox(
  {
    ...token,
    'link.role': 'host',
    'link.listen': link,
    'rtpmidi.listen': rtp,
    'midi.port': path,
    'cues.armOnBoot': true,
    'artnet.send': await artnetTo(artnet),
    'osc.send': await udpListener((packet) =>
      osc.hear(frameOf(.../(\d\d):(\d\d):(\d\d):(\d\d)/.exec(packet).slice(1).map(Number))),
    ),
  },
  { args: ['--demo'] },
);
const peer = await startBox({
  ...token,
  'link.role': 'client',
  'link.join': link,
  'rtpmidi.invite': rtp,
  'audio.device': 'off',
  source: 'link',
  'artnet.send': await artnetTo(linked),
});
const consoles = spawn(process.execPath, [fileURLToPath(new URL('box/consoles.mjs', import.meta.url)), box.url, '3']);

async function disturb({ route, change, jumps }) {
  if (jumps) jumpedS = Number.POSITIVE_INFINITY;
  const request = { method: 'PATCH', headers: { 'content-type': 'application/json' }, body: JSON.stringify(change) };
  const response = await fetch(box.url + route, request);
  const answer = await response.text();
  if (!response.ok) throw new Error(`${route}: ${answer}`);
  if (jumps) jumpedS = elapsedS();
}

await disturb({ route: '/api/rack/deck', change: { cableB: true }, jumps: true });
const meansMiB = [];
let disturbances = 0;
for (let part = 1; part <= PARTS; part++) {
  let [sumMiB, samples] = [0, 0];
  do {
    if (elapsedS() > DISTURB_EVERY_S * (disturbances + 2))
      await disturb(DISTURBANCES[disturbances++ % DISTURBANCES.length]);
    await Promise.all([box.status(), sleep(200)]);
    sumMiB += box.residentMiB();
    samples++;
  } while (elapsedS() < (part * durationS) / PARTS);
  meansMiB.push(sumMiB / samples);
  console.log(`${elapsedS().toFixed(0).padStart(6)} s  ${meansMiB.at(-1).toFixed(1)} MiB`);
}

const { counters } = await box.status();
const heardRtp = (await peer.status()).inputs.some(({ name, seen }) => name === 'mtc-rtp' && seen);
jumpedS = Number.POSITIVE_INFINITY;
consoles.stdin.end();
await Promise.all([peer.stop(), box.stop()]);
far.kill();
const growthMiB = (meansMiB[8] + meansMiB[9] - meansMiB[2] - meansMiB[3]) / 2;
for (const { name, frames, breaks } of outputs) console.log(`${name}: ${frames} heard, ${breaks} unasked breaks`);
console.log(`RTP-MIDI: ${heardRtp ? 'heard' : 'NOT heard'} by the linked box`);
console.log(`growth ${growthMiB.toFixed(1)} MiB (at most ${MAX_GROWTH_MIB}); ${JSON.stringify(counters)}`);
const unbroken = heardRtp && outputs.every(({ frames, breaks }) => frames > 10 * durationS && breaks === 0);
process.exitCode = unbroken && growthMiB <= MAX_GROWTH_MIB && counters.workerRestarts === 0 ? 0 : 1;
