#!/usr/bin/env node
// Chases a deck for 24 hours of virtual time at 29.97df, across midnight, and reads every sample of the LTC output.
// Usage: node bench/whole-day.mjs [HOURS] [SAMPLE_RATE]
import { Deck } from '../dist/drivers/audio/deck.js';
import { LtcDecoder } from '../dist/engine/ltc/decoder.js';
import { DEFAULT_SETTINGS } from '../dist/engine/settings/schema.js';
import { labelToFrame, shortestDistance } from '../dist/engine/timecode/label.js';
import { RATES } from '../dist/engine/timecode/rate.js';
import { VirtualRig } from '../dist/runtime/virtual-rig.js';

const [hours = 24, sampleRateHz = 48_000] = process.argv.slice(2).map(Number);
const rate = RATES['29.97df'];
const deck = new Deck(sampleRateHz, { playing: true, rate: rate.name, locate: '23:30:00;00', clockErrorPpm: 43 });
const [firstFrame, fps] = [deck.frame, deck.framesPerSecond];

const found = { frames: 0, breaks: 0, worstUs: 0 };
let lastFrame = 0;
let originSample = null;
const reader = new LtcDecoder(sampleRateHz, (read) => {
  const frame = labelToFrame(read, rate);
  const expected = firstFrame + (fps * (originSample + read.startSample)) / sampleRateHz;
  if (found.frames++ > 0 && shortestDistance(frame - lastFrame, rate) !== 1) found.breaks++;
  found.worstUs = Math.max(found.worstUs, (1e6 * Math.abs(shortestDistance(expected - frame, rate))) / fps);
  lastFrame = frame;
});

function onLtc(samples, firstSample) {
  originSample ??= firstSample;
  reader.write(samples);
}

new VirtualRig({ settings: DEFAULT_SETTINGS, sampleRateHz, source: deck, onLtc }).runFor(hours * 3600);
console.log(
  `${hours} h: ${found.frames} frames, ${found.breaks} skipped or repeated, worst phase ${found.worstUs.toFixed(2)} µs`,
);
process.exitCode = found.breaks === 0 && found.frames > hours * 3600 * fps - 8 && found.worstUs < 10 ? 0 : 1;
