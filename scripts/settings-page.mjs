// Writes the reference tables of docs/settings.md from the schema. Needs a build. With --check, it only compares.
import { readFileSync, writeFileSync } from 'node:fs';
import { SETTING_GROUPS } from '../dist/engine/settings/schema.js';
import { runTool } from './tools.mjs';

const PAGE = new URL('../docs/settings.md', import.meta.url);
const MARK = '<!-- The rest of this page is written by scripts/settings-page.mjs. -->';

const code = (value) => `\`${value}\``;
const codes = (values) => values.map(code).join(', ');

const VALUES = {
  choice: ({ choices }) => codes(choices),
  order: ({ choices }) => `Some of ${codes(choices)}`,
  switch: () => codes(['on', 'off']),
  number: ({ min, max, unit = '' }) => `${min} to ${max} ${unit}`.trim(),
  duration: ({ maxS }) => `A duration, up to ${maxS} s`,
  timecode: ({ signed, words = [] }) => [signed ? 'A signed timecode' : 'A timecode', ...words.map(code)].join(', '),
  endpoint: () => codes(['HOST:PORT', 'off']),
  text: ({ maxLength }) => `Text, up to ${maxLength} characters`,
};

function rowOf([key, spec]) {
  const fallback = spec.type === 'switch' ? (spec.default ? 'on' : 'off') : spec.default;
  const notes = `${spec.help.replaceAll('<', '&lt;')}${spec.disrupts ? ' †' : ''}${spec.secret ? ' Secret.' : ''}`;
  const cells = [code(key), VALUES[spec.type](spec), fallback === '' ? 'Empty' : code(fallback), notes];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |\n`;
}

const tableOf = ({ title, settings }) =>
  `\n### ${title}\n\n| Key | Values | Default | Meaning |\n|---|---|---|---|\n${Object.entries(settings).map(rowOf).join('')}`;

const before = readFileSync(PAGE, 'utf8').replaceAll('\r\n', '\n');
const after = `${before.split(MARK)[0]}${MARK}\n${SETTING_GROUPS.map(tableOf).join('')}`;
const unpadded = (text) => text.replace(/\s*\|\s*/g, '|').replace(/-{3,}/g, '-');
if (!process.argv.includes('--check')) {
  writeFileSync(PAGE, after);
  runTool('@biomejs/biome', 'biome', ['format', '--write', 'docs/settings.md']);
} else if (unpadded(after) !== unpadded(before)) {
  console.error('docs/settings.md is stale; run: npm run build && node scripts/settings-page.mjs');
  process.exitCode = 1;
}
