#!/usr/bin/env node
// A host and many clients in virtual time: the real link and the real engine, on a lossy network and drifting clocks.
// Exits 1 if any client skips, repeats, drops out or is half a frame wrong.
import { parseArgs } from 'node:util';
import { Engine } from '../dist/engine/engine.js';
import { PACKET_BYTES } from '../dist/engine/link/courier.js';
import { Station } from '../dist/engine/link/station.js';
import { DEFAULT_SETTINGS } from '../dist/engine/settings/schema.js';
import { emptyTimeline, positionAt } from '../dist/engine/sync/timeline.js';
import { shortestDistance } from '../dist/engine/timecode/label.js';
import { RATES } from '../dist/engine/timecode/rate.js';

const DEFAULTS = { clients: 50, hours: 24, loss: 0.05, 'jitter-ms': 20, seed: 1 };
const { values } = parseArgs({
  options: Object.fromEntries(Object.entries(DEFAULTS).map(([key, n]) => [key, { type: 'string', default: `${n}` }])),
});
const [clientCount, hours, loss, jitterMs, seed] = Object.keys(DEFAULTS).map((key) => Number(values[key]));

const RATE = RATES['29.97df'];
const FPS = RATE.numerator / RATE.denominator;
const TICK_S = 0.005;
/** The engines step more than once a frame, so a skipped label would show. */
const TICKS_PER_STEP = 5;
const SETTLE_S = 10;
const KEY = new Uint8Array(16).fill(7);

let state = seed;
function randomBits() {
  state = (state + 0x9e3779b9) | 0;
  const bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  return Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35) ^ (bits >>> 16);
}
const random = () => (randomBits() >>> 0) / 2 ** 32;

/** Packets on their way, by the tick in which they arrive. */
const wheel = Array.from({ length: Math.ceil(jitterMs / 1000 / TICK_S) + 3 }, () => []);
const spare = [];
const now = { tick: 0, trueS: 0 };

/** A machine whose crystal is up to 50 ppm off, and swings by 2 ppm with the heat of each hour. */
class Machine {
  constructor(address, role) {
    this.address = address;
    this.gain = 1 + (random() - 0.5) * 100e-6;
    this.swingAt = random();
    this.rate = this.gain;
    this.moment = { nowS: random() * 1e5, horizonS: 0, timeline: emptyTimeline(), followsLink: role === 'client' };
    this.faults = 0;
    this.engine = new Engine(48_000, DEFAULT_SETTINGS, ({ kind }) => {
      if (kind !== 'lock') this.faults++;
    });
    const surroundings = {
      readClockS: () => this.moment.nowS,
      send: (bytes, _, to) => this.send(bytes, to),
      random: randomBits,
      onDrop: () => {},
    };
    this.station = new Station(role, KEY, surroundings, (seen) => this.engine.observe(seen));
    this.station.client?.setHosts([{ address: 0, port: 1 }]);
    this.station.turn(this.moment);
    this.epoch = -1;
    this.label = 0;
  }

  send(bytes, to) {
    if (random() < loss) return;
    const packet = spare.pop() ?? { bytes: new Uint8Array(PACKET_BYTES), length: PACKET_BYTES, port: 1 };
    const delayTicks = (100e-6 + (random() * jitterMs) / 1000) / TICK_S;
    packet.bytes.set(bytes);
    packet.address = this.address;
    packet.to = to.address;
    packet.waitsS = (Math.ceil(delayTicks) - delayTicks) * TICK_S;
    wheel[(now.tick + Math.ceil(delayTicks)) % wheel.length].push(packet);
  }

  receive(packet) {
    packet.monotonicS = this.moment.nowS - packet.waitsS;
    this.station.receive(packet, this.moment);
    this.station.turn(this.moment);
    spare.push(packet);
  }

  tick() {
    const { moment, station } = this;
    if (now.tick % 2000 === 0) this.rate = this.gain + 2e-6 * Math.sin(2 * Math.PI * (now.trueS / 3600 + this.swingAt));
    moment.nowS += TICK_S * this.rate;
    moment.horizonS = moment.nowS;
    if (moment.nowS >= station.dueS) station.turn(moment);
  }
}

const machines = [
  new Machine(0, 'host'),
  ...Array.from({ length: clientCount }, (_, i) => new Machine(i + 1, 'client')),
];
const [host, ...clients] = machines;
// Five minutes before midnight.
const start = {
  motion: 'running',
  rate: RATE,
  atS: host.moment.nowS,
  frame: (86_400 - 300) * FPS,
  framesPerSecond: FPS,
};
Object.assign(host.moment.timeline, start);

const errorsUs = new Float64Array(20_000);
function check(client, hostFrame) {
  const { engine, moment } = client;
  engine.advance(moment.nowS);
  const frame = positionAt(engine.timeline, moment.nowS);
  const errorFrames = Math.abs(shortestDistance(frame - hostFrame, RATE));
  const step = Math.floor(frame) - client.label;
  const runs = engine.timeline.motion === 'running';
  if (client.epoch >= 0 && (engine.timeline.epoch !== client.epoch || step < 0 || step > 1)) client.faults++;
  if (runs ? errorFrames >= 0.5 : now.trueS > SETTLE_S) client.faults++;
  if (runs) client.epoch = engine.timeline.epoch;
  if (now.trueS > SETTLE_S) errorsUs[Math.min(Math.round((1e6 * errorFrames) / FPS), errorsUs.length - 1)]++;
  client.label = Math.floor(frame);
}

while (now.trueS < hours * 3600) {
  now.trueS = ++now.tick * TICK_S;
  for (const machine of machines) machine.tick();
  const arriving = wheel[now.tick % wheel.length];
  for (const packet of arriving) machines[packet.to].receive(packet);
  arriving.length = 0;
  if (now.tick % TICKS_PER_STEP !== 0) continue;
  const hostFrame = positionAt(host.moment.timeline, host.moment.nowS);
  for (const client of clients) check(client, hostFrame);
}

let allowed = errorsUs.reduce((sum, count) => sum + count) / 100;
const p99 = errorsUs.findLastIndex((count) => {
  allowed -= count;
  return allowed < 0;
});
const faults = clients.reduce((sum, client) => sum + client.faults, 0);
console.log(`${clientCount} clients, ${hours} h, ${100 * loss} % loss, ${jitterMs} ms jitter: ${faults} faults`);
console.log(`from the host: ${p99} µs at the 99th percentile, ${errorsUs.findLastIndex(Boolean)} µs at worst`);
process.exitCode = faults > 0 ? 1 : 0;
