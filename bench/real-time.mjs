#!/usr/bin/env node
// The engine's share of a period, and what the real-time threads allocate, measured inside the running box.
// Needs Linux, the addon and socat. --profile names who allocates, and spoils the timings. --network also turns
// on Art-Net, OSC, RTP-MIDI and the link, with a second box at their far end.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { Deck } from '../dist/drivers/audio/deck.js';
import { WavWriter } from '../dist/media/wav/writer.js';
import { freeEndpoint } from './box/free-port.mjs';
import { scratch, serialPort, startBox } from './box/start-box.mjs';

const { values } = parseArgs({
  options: {
    only: { type: 'string', default: '' },
    'warm-up': { type: 'string', default: '60' },
    seconds: { type: 'string', default: '30' },
    profile: { type: 'boolean', default: false },
    network: { type: 'boolean', default: false },
  },
});
const [warmUpS, measureS] = [Number(values['warm-up']), Number(values.seconds)];
const RATE_HZ = 48_000;
/** What both inputs carry, each with noise of its own. */
const SIGNALS = {
  clean: { playing: true },
  '0 dB signal-to-noise': { playing: true, levelDbfs: -24, noiseDbfs: -24, humDbfs: -30 },
  'noise alone': { noiseDbfs: -20 },
};

function writeSignal(path, controls) {
  const writer = new WavWriter(path, { sampleRate: RATE_HZ, channels: 2, bits: '16' }, { overwrite: true });
  const decks = [1, 2].map((seed) => new Deck(RATE_HZ, controls, seed));
  const inputs = [new Float32Array(RATE_HZ), new Float32Array(RATE_HZ)];
  const stereo = new Float32Array(2 * RATE_HZ);
  for (let second = 0; second < warmUpS + measureS + 5; second++) {
    decks.forEach((deck, channel) => {
      deck.fill({ inputs, firstSample: second * RATE_HZ });
      for (let i = 0; i < RATE_HZ; i++) stereo[2 * i + channel] = inputs[0][i];
    });
    writer.write(stereo);
  }
  writer.finish();
}

/** The settings of the box that is measured, and of its peer. The peer sends back Art-Net and RTP-MIDI. */
async function networkSettings() {
  const sink = createSocket('udp4').unref();
  await once(sink.bind(0, '127.0.0.1'), 'listening');
  const [link, rtp, artnet] = [await freeEndpoint(), await freeEndpoint(), await freeEndpoint()];
  const sinkAt = `127.0.0.1:${sink.address().port}`;
  const token = { 'link.token': 'a token for the benchmark' };
  const sends = { 'artnet.send': sinkAt, 'osc.send': sinkAt };
  const follows = { 'audio.device': 'off', source: 'link', 'artnet.send': artnet };
  return [
    { ...token, ...sends, 'link.role': 'host', 'link.listen': link, 'rtpmidi.listen': rtp, 'artnet.listen': artnet },
    { ...token, ...follows, 'link.role': 'client', 'link.join': link, 'rtpmidi.invite': rtp },
  ];
}

async function measure(controls) {
  const folder = mkdtempSync(join(scratch, 'probe-'));
  const input = join(scratch, 'input.wav');
  writeSignal(input, controls);
  const { path, far } = await serialPort();
  far.stdout.resume();
  const [network, peerSettings] = values.network ? await networkSettings() : [];
  // This buffer gives the simulated card the real driver's period of 5 ms.
  const box = await startBox(
    { 'midi.port': path, 'audio.buffer': 10, ...network },
    {
      args: ['--ltc-in', input],
      nodeArgs: ['--import', new URL('./box/probe.mjs', import.meta.url).href],
      env: { TIMEKEEPER_PROBE: JSON.stringify({ folder, warmUpS, measureS, profile: values.profile }) },
    },
  );
  const peer = peerSettings && (await startBox(peerSettings));
  const files = ['audio', 'wire'].map((thread) => join(folder, `${thread}.json`));
  while (!files.every(existsSync)) await sleep(250);
  await Promise.all([box.stop(), peer?.stop()]);
  far.kill();
  return files.map((file) => JSON.parse(readFileSync(file, 'utf8')));
}

function showMemory(thread, { bytes, turns, pausesUs, allocators }) {
  const longest = pausesUs.length ? `, the longest ${Math.round(Math.max(...pausesUs))} µs` : '';
  const collections = `${pausesUs.length} collections in ${measureS} s${longest}`;
  console.log(`  ${thread} thread: ${(bytes / turns).toFixed(1)} bytes a turn in ${turns} turns, ${collections}`);
  for (const [place, size] of allocators)
    if (size) console.log(`    ${(size / turns).toFixed(1).padStart(7)}  ${place}`);
}

for (const [name, controls] of Object.entries(SIGNALS)) {
  if (!name.match(values.only)) continue;
  const [audio, wire] = await measure(controls);
  const percents = audio.shares.map((share) => 100 * share).sort((a, b) => a - b);
  const mean = percents.reduce((sum, each) => sum + each) / percents.length;
  const figures = [mean, percents[Math.floor(0.99 * percents.length)], percents.at(-1)].map((each) => each.toFixed(2));
  console.log(`${name}\n  engine, % of a period (mean / 99th percentile / worst): ${figures.join(' / ')}`);
  showMemory('audio', audio);
  showMemory('wire', wire);
}
