#!/usr/bin/env node
// How evenly the running box sends MTC on a serial port, beside a real-time C sender in the same seconds:
// quiet, busy, and busy with 50 consoles open. Needs Linux, cc and a build. Exits 1 if a case misses its targets.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { scratch, startBox } from './box/start-box.mjs';

const SECONDS = 15;
const FPS = 25;
const START_FRAME = 10 * 3600 * FPS;
const MAX_MIB = 160;
const BUSY = { hogs: 2, pollMs: 5, cpuPercent: 50, consoles: 0 };
const CASES = {
  quiet: { hogs: 0, pollMs: 1000, cpuPercent: 15, consoles: 0 },
  busy: BUSY,
  consoles: { ...BUSY, consoles: 50 },
};

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const sorted = (values) => values.toSorted((a, b) => a - b);

function quarterFramesOf(bytes) {
  const sent = bytes.flatMap(({ t, byte }, i) =>
    byte === 0xf1 && bytes[i + 1] ? [{ t, data: bytes[i + 1].byte }] : [],
  );
  if (sent.length < 16) throw new Error('no quarter frames arrived');
  return sent.map(({ t, data }) => ({ t, piece: data >> 4, nibble: data & 15 }));
}

/** How far each quarter frame fell from a steady pace, in microseconds, and how many went missing. */
function unevenness(sent) {
  const [midIndex, midTime] = [(sent.length - 1) / 2, mean(sent.map(({ t }) => t))];
  const spread = mean(sent.map((_, i) => (i - midIndex) ** 2));
  const pace = mean(sent.map(({ t }, i) => (i - midIndex) * (t - midTime))) / spread;
  const late = sorted(sent.map(({ t }, i) => 1e6 * (t - midTime - pace * (i - midIndex))));
  const off = sorted(late.map((each) => Math.abs(each - late[late.length >> 1])));
  const skips = sent.filter(({ piece }, i) => i && piece !== (sent[i - 1].piece + 1) % 8).length;
  const lost = Math.max(skips, 4 * FPS * SECONDS - 3 - sent.length);
  return { p50: off[off.length >> 1], p99: off[Math.floor(off.length * 0.99)], max: off.at(-1), lost };
}

/** Whether the quarter frames spell the input's time, two frames a sequence. */
function spellsTheInput(sent) {
  const frames = sent.slice(0, -7).flatMap(({ piece }, i) => {
    const field = (n) => sent[i + 2 * n].nibble + 16 * sent[i + 2 * n + 1].nibble;
    return piece === 0 ? [(((field(3) & 31) * 60 + field(2)) * 60 + field(1)) * FPS + field(0) - START_FRAME] : [];
  });
  return frames[0] > 0 && frames[0] < 20 * FPS && frames.every((frame, i) => frame === frames[0] + 2 * i);
}

async function metricOf(box, name) {
  const text = await (await fetch(`${box.url}/metrics`)).text();
  return Number(new RegExp(`^timekeeper_${name} (.+)`, 'm').exec(text)[1]);
}

async function measure({ hogs, pollMs, consoles }, children) {
  const start = (program, args) =>
    children[children.push(spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] })) - 1];
  const wire = start(join(scratch, 'mtc-wire'), [String(SECONDS)]);
  const lines = createInterface(wire.stdout);
  const [port] = await once(lines, 'line');
  const box = await startBox({ 'midi.port': port }, { args: ['--ltc-in', join(scratch, 'input.wav')] });
  const watchers = start(process.execPath, [here('box/consoles.mjs'), box.url, String(consoles)]);
  await sleep(4000);
  for (let i = 0; i < hogs; i++)
    start(process.execPath, ['-e', `for (const end = Date.now() + ${SECONDS}e3; Date.now() < end; );`]);
  const cables = [[], []];
  lines.on('line', (line) => {
    const [cable, t, byte] = line.split(' ').map(Number);
    cables[cable].push({ t, byte });
  });
  const [done, cpuBeforeS] = [once(lines, 'close'), await metricOf(box, 'cpu_seconds_total')];
  wire.stdin.write('\n');
  for (const endMs = Date.now() + SECONDS * 1000; Date.now() < endMs; await sleep(pollMs)) await box.status();
  const cpu = (100 * ((await metricOf(box, 'cpu_seconds_total')) - cpuBeforeS)) / SECONDS;
  const peakMiB = (await metricOf(box, 'peak_memory_bytes')) / 2 ** 20;
  watchers.stdin.end();
  const [[watched]] = await Promise.all([once(createInterface(watchers.stdout), 'line'), done]);
  await box.stop();
  return { cables: cables.map(quarterFramesOf), cpu, peakMiB, watched: JSON.parse(watched) };
}

function report(name, { cpuPercent, consoles }, { cables, cpu, peakMiB, watched }) {
  const [[ours, floor], right] = [cables.map(unevenness), spellsTheInput(cables[0])];
  const even = right && ours.lost === 0 && ours.p99 <= 1.5 * floor.p99 + 100;
  const ok = even && cpu <= cpuPercent && peakMiB <= MAX_MIB && watched.open === consoles;
  const show = ({ p50, p99, max }) => [p50, p99, max].map(Math.round).join(' / ');
  console.log(`${name}: ${ok ? 'meets' : 'MISSES'} its targets
  error in µs (median / 99th percentile / worst): ${show(ours)}; C sender ${show(floor)}; target 1.5 × C + 100
  ${ours.lost} lost, ${right ? 'right' : 'WRONG'} time; CPU ${cpu.toFixed(0)} % (target ${cpuPercent}); ${peakMiB.toFixed(0)} MiB (${MAX_MIB})`);
  if (consoles > 0) {
    const traffic = `${watched.kilobytesASecond.toFixed(0)} kB/s in all`;
    console.log(
      `  ${watched.open} consoles stayed open, with ${watched.statusHz.toFixed(1)} reports a second or more; ${traffic}`,
    );
  }
  if (!ok) process.exitCode = 1;
}

const { only } = parseArgs({ options: { only: { type: 'string', default: '' } } }).values;
execFileSync('cc', ['-O2', here('box/mtc-wire.c'), '-o', join(scratch, 'mtc-wire'), '-pthread', '-lutil']);
const take = ['--start', '10:00:00:00', '--rate', String(FPS), '--duration', `${SECONDS + 20}s`];
execFileSync(process.execPath, [here('../dist/cli.js'), 'generate', join(scratch, 'input.wav'), ...take], {
  stdio: 'ignore',
});
for (const [name, conditions] of Object.entries(CASES).filter(([each]) => each.match(only))) {
  const children = [];
  try {
    report(name, conditions, await measure(conditions, children));
  } finally {
    for (const child of children) child.kill();
  }
}
