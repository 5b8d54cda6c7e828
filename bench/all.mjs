#!/usr/bin/env node
// Runs every benchmark in turn. `npm run bench -- decode plots` runs some; the long ones run only when named.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const USUAL = {
  decode: 'gauntlet/decode.mjs',
  chase: 'gauntlet/chase.mjs',
  speed: 'gauntlet/speed.mjs',
  decoder: 'decoder.mjs',
  plots: 'plots.mjs',
  'mtc-timing': 'mtc-timing.mjs',
  'real-time': 'real-time.mjs',
  'start-up': 'start-up.mjs',
  drivers: 'drivers.mjs',
  network: 'network.mjs',
  link: 'link.mjs',
  panel: 'panel.mjs',
  cues: 'cues.mjs',
  toolkit: 'toolkit/speed.mjs',
  analogue: 'analogue.mjs',
};
const LONG = { 'whole-day': 'whole-day.mjs', 'link-soak': 'link-soak.mjs', soak: 'soak.mjs' };
const SCRIPTS = { ...USUAL, ...LONG };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(USUAL);
const unknown = names.find((name) => !Object.hasOwn(SCRIPTS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${Object.keys(SCRIPTS).join(', ')}`);
  process.exit(2);
}
const short = names.filter((name) => {
  console.log(`\n== ${name}`);
  const script = fileURLToPath(new URL(SCRIPTS[name], import.meta.url));
  return spawnSync(process.execPath, [script], { stdio: 'inherit' }).status !== 0;
});
console.log(
  short.length > 0 ? `\nFailed or short of a target: ${short.join(', ')}` : '\nAll ran, and met their targets.',
);
process.exitCode = short.length > 0 ? 1 : 0;
