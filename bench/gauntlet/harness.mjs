// What the scoring scripts share: options, a scratch folder, the two programs under test and the closing line.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

export const { values: options } = parseArgs({
  options: {
    command: { type: 'string', default: 'node dist/cli.js' },
    seed: { type: 'string', default: '1' },
    only: { type: 'string', default: '' },
    keep: { type: 'string' },
    recordings: { type: 'string' },
    'peer-only': { type: 'boolean', default: false },
  },
});

export const folder = options.keep ?? mkdtempSync(join(tmpdir(), 'gauntlet-'));
mkdirSync(folder, { recursive: true });
if (!options.keep) process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export const chosen = (cases) => Object.entries(cases).filter(([name]) => new RegExp(options.only).test(name));
export const seedFor = (name) =>
  [...name].reduce((hash, c) => Math.imul(hash, 31) + c.charCodeAt(0), Number(options.seed));
export const jsonLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
export const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
export const rms = (values) => Math.sqrt(mean(values.map((x) => x * x)));
export const worst = (values) => (values.length ? values.reduce((most, x) => Math.max(most, Math.abs(x)), 0) : NaN);

/** Runs the product and returns what it printed; throws on an exit status outside `allowed`. */
export function timekeeper(args, allowed = [0]) {
  const [program, ...lead] = options.command.split(' ');
  const run = spawnSync(program, [...lead, ...args], { encoding: 'utf8', maxBuffer: 2 ** 30, timeout: 120_000 });
  if (!allowed.includes(run.status) || /Cannot find module/.test(run.stderr)) {
    throw new Error(
      `exit ${run.status}: ${(run.stderr ?? '').split('\n').find((line) => /error/i.test(line)) ?? run.stderr}`.trim(),
    );
  }
  return run.stdout;
}

const built = new Set();
/** Compiles one of the C programs beside this file and returns its path. */
export function compile(name, ...flags) {
  const source = fileURLToPath(new URL(`${name}.c`, import.meta.url));
  if (!built.has(name)) execFileSync('cc', ['-O2', '-o', join(folder, name), source, ...flags]);
  built.add(name);
  return join(folder, name);
}

export function libltc({ samples, sampleRate }, fps) {
  const input = Buffer.from(samples.map((x) => Math.max(-1, Math.min(1, x))).buffer);
  const args = [String(Math.round(sampleRate / fps))];
  return jsonLines(
    execFileSync(compile('libltc-read', '-lltc'), args, { input, encoding: 'utf8', maxBuffer: 2 ** 30 }),
  );
}

/** Runs `judge` on each chosen case, prints its row, and ends with the count that met their targets. */
export async function report(cases, judge) {
  const short = [];
  const list = chosen(cases);
  for (const [name, spec] of list) {
    let row;
    try {
      row = await judge(name, spec);
    } catch (error) {
      row = { ok: false, text: error.message.split('\n')[0] };
    }
    if (!row.ok) short.push(name);
    console.log(`${row.ok ? 'ok   ' : 'SHORT'} ${name.padEnd(22)} ${row.text}`);
  }
  console.log(
    `${list.length - short.length} of ${list.length} met${short.length ? `; short: ${short.join(' ')}` : ''}`,
  );
  process.exitCode = short.length || !list.length ? 1 : 0;
}
