#!/usr/bin/env node
// Draws frames read against noise, and holdover error against time, into docs/images. Needs gnuplot, cc and libltc-dev.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Deck } from '../dist/drivers/audio/deck.js';
import { DEFAULT_SETTINGS } from '../dist/engine/settings/schema.js';
import { positionAt } from '../dist/engine/sync/timeline.js';
import { VirtualRig } from '../dist/runtime/virtual-rig.js';
import { noise } from './gauntlet/damage.mjs';
import { judgeReading } from './gauntlet/reading.mjs';

const NOISE_STEPS_DB = [-7, -6, -5, -4, -3, -2, -1, 0, 3, 6, 9, 12, 15, 18, 21];
const HOLDOVER_S = [1, 10, 200, 3600, 86_400];
const JAM_S = 20;
const CLOCK_ERROR_PPM = 40;
const SEEDS = [1, 2, 3, 4, 5];

function draw(name, setUp, titles, rows) {
  const path = fileURLToPath(new URL(`../docs/images/${name}.svg`, import.meta.url));
  const lines = titles.map((title, i) => `$rows using 1:${i + 2} with linespoints lw 2 pt 7 ps 0.6 title '${title}'`);
  const script = [
    "set terminal svg size 720,380 font 'sans-serif,13' background 'white'",
    'set grid',
    ...setUp,
    `$rows << END\n${rows.map((row) => row.join(' ')).join('\n')}\nEND`,
    `set output '${path.replaceAll("'", "''")}'`,
    `plot ${lines.join(', ')}`,
  ];
  execFileSync('gnuplot', { input: script.join('\n') });
}

function drawReading() {
  const rows = NOISE_STEPS_DB.map((dB) => {
    const { ours, peer, text } = judgeReading(`noise-${dB}dB`, { seconds: 40, damage: [noise(dB)] });
    console.log(`${String(dB).padStart(3)} dB  ${text.replace(/ \| target.*/, '')}`);
    return [dB, ours.read, peer.read];
  });
  const axes = [
    "set xlabel 'Signal to noise (dB)'",
    "set ylabel 'Frames read (%)'",
    'set yrange [0:104]',
    'set key center center',
  ];
  draw('read-against-noise', axes, ['TimeKeeper', 'libltc'], rows);
}

/** Without a source the timeline is a straight line, so its error at any later time follows from it. */
function holdoverErrorsUs(signalToNoiseDb, seed) {
  const deck = new Deck(
    48_000,
    { playing: true, clockErrorPpm: CLOCK_ERROR_PPM, noiseDbfs: -18 - signalToNoiseDb },
    seed,
  );
  const [firstFrame, fps] = [deck.frame, deck.framesPerSecond];
  const rig = new VirtualRig({ settings: { ...DEFAULT_SETTINGS, mode: 'jam' }, source: deck });
  rig.runFor(JAM_S);
  deck.change({ cableA: false });
  rig.runFor(1);
  return HOLDOVER_S.map(
    (s) => (1e6 * Math.abs(positionAt(rig.engine.timeline, JAM_S + s) - firstFrame - fps * (JAM_S + s))) / fps,
  );
}

function drawHoldover() {
  const levelsDb = [30, 12, 0];
  const runs = levelsDb.map((dB) => SEEDS.map((seed) => holdoverErrorsUs(dB, seed)));
  const rows = HOLDOVER_S.map((s, i) => [
    s,
    ...runs.map((seeds) => Math.max(...seeds.map((errors) => errors[i]))),
    s * CLOCK_ERROR_PPM,
    s,
  ]);
  const titles = [
    ...levelsDb.map((dB) => `Jammed at ${dB} dB`),
    `Rate not measured (${CLOCK_ERROR_PPM} ppm)`,
    'A crystal that moves 1 ppm',
  ];
  console.log(['After (s)', ...titles].join(' | '));
  for (const row of rows) console.log(row.map((value) => Number(value.toPrecision(3))).join(' | '));
  const axes = [
    "set xlabel 'Time without a source (s)'",
    "set ylabel 'Error (µs)'",
    'set logscale xy',
    'set key top left Left reverse',
  ];
  draw('holdover', axes, titles, rows);
}

drawReading();
drawHoldover();
