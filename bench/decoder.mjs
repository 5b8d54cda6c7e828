#!/usr/bin/env node
// What the decoder reads in white noise, and what it costs when it is fed periods of 240 samples (5 ms) as in the box.
// Usage: node bench/decoder.mjs [SECONDS OF EACH SIGNAL]
import { getHeapStatistics } from 'node:v8';
import { LtcDecoder } from '../dist/engine/ltc/decoder.js';
import { LtcEncoder } from '../dist/engine/ltc/encoder.js';
import { WordBuilder } from '../dist/engine/ltc/word-builder.js';
import { labelToFrame } from '../dist/engine/timecode/label.js';

const SAMPLE_RATE_HZ = 48_000;
const FRAME_SAMPLES = 1920;
const PERIOD_SAMPLES = 240;
const LEVEL = 0.125;
const PASSES = 12;
const seconds = Number(process.argv[2] ?? 60);

// The tape is edited every three seconds, so that counting on is not reading.
const scramble = (n) => Math.imul(n + 1, 0x9e3779b1) >>> 0;
const countAt = (position) => (scramble(Math.floor(position / 75)) % 2_000_000) + (position % 75);
const userBitsAt = (position) => scramble(Math.floor(position / 75) + 1000);

let state = 1;
function uniform() {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) / 2 ** 32;
}

function signal({ level = LEVEL, snrDb = Infinity }) {
  const builder = new WordBuilder();
  const encoder = new LtcEncoder(SAMPLE_RATE_HZ, (position, bytes) => {
    builder.userBits = userBitsAt(position);
    builder.build(countAt(position), bytes);
  });
  Object.assign(encoder, { amplitude: level, framesPerSample: 1 / FRAME_SAMPLES }).locate(0);
  const samples = new Float32Array(seconds * SAMPLE_RATE_HZ);
  encoder.render(samples);
  const noise = LEVEL * 10 ** (-snrDb / 20);
  return samples.map((x) => x + noise * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()));
}

function reading(samples) {
  const found = { right: 0, wrong: 0, squares: 0 };
  const decoder = new LtcDecoder(SAMPLE_RATE_HZ, (frame) => {
    const position = Math.round(frame.startSample / FRAME_SAMPLES);
    const count = labelToFrame(frame, { base: 25, drop: frame.drop });
    found[count === countAt(position) && frame.userBits === userBitsAt(position) ? 'right' : 'wrong']++;
    found.squares += (frame.startSample - position * FRAME_SAMPLES) ** 2;
  });
  decoder.write(samples);
  decoder.end();
  const errorUs = (1e6 * Math.sqrt(found.squares / (found.right || 1))) / SAMPLE_RATE_HZ;
  const read = (100 * found.right * FRAME_SAMPLES) / samples.length;
  return { 'read, %': +read.toFixed(1), wrong: found.wrong, 'RMS error, us': +errorUs.toFixed(2) };
}

/** Each period's quickest pass is taken, which leaves out what other programs and the compiler cost. */
function cost(samples) {
  const count = Math.floor(samples.length / PERIOD_SAMPLES);
  const periods = Array.from({ length: count }, (_, i) =>
    samples.subarray(i * PERIOD_SAMPLES, (i + 1) * PERIOD_SAMPLES),
  );
  const quickestMs = new Float64Array(count).fill(Infinity);
  for (let pass = 0; pass < PASSES; pass++) {
    const decoder = new LtcDecoder(SAMPLE_RATE_HZ, () => {});
    for (let i = 0; i < count; i++) {
      const startMs = performance.now();
      decoder.write(periods[i]);
      quickestMs[i] = Math.min(quickestMs[i], performance.now() - startMs);
    }
  }
  const decoder = new LtcDecoder(SAMPLE_RATE_HZ, () => {});
  const grownBytes = Array.from({ length: PASSES }, () => {
    const before = getHeapStatistics().used_heap_size;
    for (let i = 0; i < count; i++) decoder.write(periods[i]);
    return getHeapStatistics().used_heap_size - before;
  });
  return {
    'mean, % of real time': +(quickestMs.reduce((sum, ms) => sum + ms) / (10 * seconds)).toFixed(3),
    'worst period, us': Math.round(1000 * quickestMs.reduce((most, ms) => Math.max(most, ms))),
    'bytes a second': Math.round(Math.min(...grownBytes.filter((bytes) => bytes >= 0)) / seconds),
  };
}

const SIGNALS = {
  clean: {},
  '6 dB': { snrDb: 6 },
  '0 dB': { snrDb: 0 },
  '-3 dB': { snrDb: -3 },
  '-6 dB': { snrDb: -6 },
  'noise alone': { level: 0, snrDb: 0 },
  silence: { level: 0 },
};
const rows = Object.entries(SIGNALS).map(([name, options]) => {
  const samples = signal(options);
  return [name, { ...reading(samples), ...cost(samples) }];
});
console.table(Object.fromEntries(rows));
