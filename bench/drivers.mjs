// How true the real drivers' times are, and what they cost, on the stand-in card and on loopback. Build first.
import { getHeapSpaceStatistics } from 'node:v8';
import { openAudioDevice } from '../dist/drivers/audio/open-audio.js';
import { systemClock as clock } from '../dist/drivers/clock/system-clock.js';
import { openUdpSocket } from '../dist/drivers/network/udp.js';
import { setThreadPriority } from '../dist/drivers/system/priority.js';
import { DescriptorWaiter } from '../dist/drivers/system/waiter.js';
import { LOOPBACK_ADDRESS } from '../dist/engine/network/address.js';
import { createStandInCard } from '../test/support/create-stand-in-card.mjs';

const WARM_UP_S = Number(process.argv[2] ?? 30);
const TURNS = 1000;
const RATE_HZ = 48_000;

function spread(seconds) {
  const sorted = seconds.map(Math.abs).sort((a, b) => a - b);
  const at = (share) => Math.round(1e6 * sorted[Math.floor(share * (sorted.length - 1))]);
  return `${at(0.5)}/${at(0.99)}/${at(1)} µs (median/99th percentile/worst)`;
}

const youngBytes = () => getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_used_size;

function bytesOver(turn, turns) {
  const before = youngBytes();
  for (let i = 0; i < turns; i++) turn();
  return youngBytes() - before;
}

/** Asking for the heap's size allocates too, so that is measured and taken off. A collection spoils a reading. */
function cost(turn, warmUpTurns) {
  bytesOver(turn, warmUpTurns);
  const cpuBefore = process.cpuUsage();
  const readings = [0, 1, 2].map(() => bytesOver(turn, TURNS) - bytesOver(turn, 0)).sort((a, b) => a - b);
  const { user, system } = process.cpuUsage(cpuBefore);
  return `${((user + system) / 3 / TURNS).toFixed(0)} µs of CPU and ${Math.abs(readings[1] / TURNS).toFixed(1)} bytes of heap`;
}

/** Each input sample spells the card's own counter, so a block's stamp can be held against the truth. */
function audio(label, prefix) {
  const counter = Float32Array.from({ length: 20 * RATE_HZ }, (_, i) => i / 2 ** 20);
  const card = createStandInCard({ input: [counter], ppm: 50 });
  const device = openAudioDevice(prefix + card.name);
  const period = () => {
    const block = device.read();
    device.write();
    return block;
  };
  const stamps = Array.from({ length: TURNS }, () => {
    const { inputs, inputMonotonicS } = period();
    return [inputMonotonicS, inputs[0][0] * 2 ** 20];
  });
  console.log(
    `${label}: stamp error ${spread(stamps.map(([atS, sample]) => (card.sampleAt(atS) - sample) / RATE_HZ))}`,
  );
  if (device.canPlay)
    console.log(`${label}: a period takes ${cost(period, Math.round((WARM_UP_S * RATE_HZ) / device.periodSamples))}`);
  device.close();
  card.remove();
}

async function wire() {
  const socket = await openUdpSocket({ address: LOOPBACK_ADDRESS });
  const waiter = new DescriptorWaiter();
  waiter.watch([socket.descriptor]);
  const lateS = Array.from({ length: TURNS }, () => {
    const dueS = clock.nowS() + 0.002;
    waiter.waitUntil(dueS);
    return clock.nowS() - dueS;
  });
  console.log(`waiter: wakes late by ${spread(lateS)}`);
  const packet = new Uint8Array(19);
  const roundTrip = () => {
    socket.send(packet, packet.length, socket.local);
    waiter.waitUntil(clock.nowS() + 1);
    socket.receive();
  };
  console.log(`UDP: a send, wait and receive take ${cost(roundTrip, 20 * TURNS)}`);
  socket.close();
}

console.log(`real-time priority: ${setThreadPriority(70) ?? 'granted'}`);
audio('ALSA', '');
audio('alsa-capture', 'capture:');
await wire();
