// Times `generate` beside libltc's encoder, and `calc` beside a bare Node. Needs cc, libltc-dev, GNU time and 3 GB of disk.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const timekeeper = [process.execPath, here('../../dist/cli.js')];
const folder = mkdtempSync(join(tmpdir(), 'timekeeper-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const [peer, output] = ['libltc-write', 'out.wav'].map((name) => join(folder, name));
execFileSync('cc', ['-O3', '-o', peer, here('libltc-write.c'), '-lltc']);

function measure(command) {
  const startMs = performance.now();
  const { status, stderr } = spawnSync('time', ['-f', '%U %S %M', ...command], { encoding: 'utf8' });
  const wallMs = performance.now() - startMs;
  if (status !== 0) throw new Error(stderr);
  rmSync(output, { force: true });
  const [userS, systemS, peakKib] = stderr.trim().split(' ').map(Number);
  return { wallMs, cpuMs: 1000 * (userS + systemS), peakMib: peakKib / 1024 };
}

/** The medians of each command, run in turn so that they meet the same load. */
function sideBySide(commands, rounds) {
  const runs = Array.from({ length: rounds }, () => commands.map(measure));
  const median = (i, key) => Math.round(runs.map((run) => run[i][key]).sort((a, b) => a - b)[rounds >> 1]);
  return commands.map(
    (_, i) => `${median(i, 'wallMs')} ms (CPU ${median(i, 'cpuMs')} ms), ${median(i, 'peakMib')} MiB`,
  );
}

const [calc, bare] = sideBySide(
  [
    [...timekeeper, 'calc', '01:00:00:00 + 90s', '--json'],
    [process.execPath, '-e', '0'],
  ],
  21,
);
console.log(`calc: ${calc} | bare Node: ${bare}`);

const FILES = [
  ['25', 25, 48_000, 60],
  ['25', 25, 48_000, 600],
  ['25', 25, 48_000, 3600],
  ['29.97df', 30_000 / 1001, 48_000, 3600],
  ['23.976', 24_000 / 1001, 44_100, 3600],
  ['25', 25, 192_000, 7200],
];
for (const [rate, fps, sampleRate, seconds] of FILES) {
  const generate = [
    ...timekeeper,
    'generate',
    output,
    '--rate',
    rate,
    '--sample-rate',
    sampleRate,
    '--duration',
    `${seconds}s`,
  ];
  const [ours, theirs] = sideBySide([generate, [peer, output, fps, sampleRate, seconds]], seconds > 3600 ? 1 : 5);
  console.log(`${seconds / 60} min at ${rate}, ${sampleRate} Hz: generate ${ours} | libltc ${theirs}`);
}
