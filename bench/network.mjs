#!/usr/bin/env node
// How evenly Art-Net leaves a running box: idle, with its main thread blocked, and with all its ports flooded.
// Needs Linux and the addon, for the kernel's stamps. Everything stays on loopback.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { openUdpSocket } from '../dist/drivers/network/udp.js';
import { LOOPBACK_ADDRESS, parsePlace } from '../dist/engine/network/address.js';
import { startBox } from './box/start-box.mjs';

const seconds = Number(parseArgs({ options: { seconds: { type: 'string', default: '20' } } }).values.seconds);
const WARM_UP_S = 3;
const FRAME_S = 0.04;
const PACKETS_A_BURST = 25;
const BLOCKER = `import { isMainThread } from 'node:worker_threads';
  const block = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 900);
  if (isMainThread) setTimeout(() => setInterval(block, 1000).unref(), 2000).unref();`;
const CASES = {
  idle: {},
  'main thread blocked 90 %': { nodeArgs: ['--import', `data:text/javascript,${encodeURIComponent(BLOCKER)}`] },
  'four ports flooded': { floods: true },
};

async function portsOf(box) {
  for (;;) {
    const { artnet, rtpmidi, 'osc-control': osc } = (await box.status()).services;
    const places = [artnet, rtpmidi, osc].map((service) => service?.listeningOn && parsePlace(service.listeningOn));
    if (places.every(Boolean)) return [...places, { ...places[1], port: places[1].port + 1 }];
    await sleep(50);
  }
}

/** Each packet's distance from the straight line through all of them, in microseconds, least first. */
function scatterUs(packets) {
  const points = packets.map(({ frame, atS }) => [frame, atS - packets[0].atS - frame * FRAME_S]);
  const mean = (of) => points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [x0, y0] = [mean(([x]) => x), mean(([, y]) => y)];
  const slope = mean(([x, y]) => (x - x0) * (y - y0)) / mean(([x]) => (x - x0) ** 2);
  return points.map(([x, y]) => 1e6 * Math.abs(y - y0 - slope * (x - x0))).sort((a, b) => a - b);
}

async function measure({ nodeArgs, floods }) {
  const socket = await openUdpSocket({ address: LOOPBACK_ADDRESS });
  const listens = Object.fromEntries(['artnet', 'rtpmidi', 'osc'].map((name) => [`${name}.listen`, '127.0.0.1:0']));
  const box = await startBox(
    { mode: 'generate', 'artnet.send': `127.0.0.1:${socket.local.port}`, ...listens },
    { nodeArgs },
  );
  const ports = floods ? await portsOf(box) : [];
  const rubbish = randomBytes(200);
  const packets = [];
  let flooded = 0;
  const startMs = performance.now();
  for (let elapsedS = 0; elapsedS < WARM_UP_S + seconds; elapsedS = (performance.now() - startMs) / 1000) {
    for (const port of ports) for (let i = 0; i < PACKETS_A_BURST; i++) flooded += socket.send(rubbish, 200, port);
    for (let packet = socket.receive(); packet; packet = socket.receive()) {
      const [frames, second, minute] = packet.bytes.subarray(14);
      if (elapsedS > WARM_UP_S) packets.push({ frame: (minute * 60 + second) * 25 + frames, atS: packet.monotonicS });
    }
    await sleep(2);
  }
  socket.close();
  await box.stop();
  const scatter = scatterUs(packets);
  return {
    packets: packets.length,
    missing: packets.at(-1).frame - packets[0].frame + 1 - packets.length,
    'median µs': Math.round(scatter[scatter.length >> 1]),
    '99th percentile µs': Math.round(scatter[Math.floor(0.99 * scatter.length)]),
    'flood packets a second': Math.round(flooded / (WARM_UP_S + seconds)),
  };
}

const results = {};
for (const [name, options] of Object.entries(CASES)) results[name] = await measure(options);
console.table(results);
