import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import { describe, expect, it } from 'vitest';
import { BUILDS, readParts } from '../../board/tools/schematic.mjs';
import { scratchFolder } from '../support/cli.js';
import { needs, noProgram } from '../support/needs.js';

const majorVersion = Number.parseInt(spawnSync('kicad-cli', ['version'], { encoding: 'utf8' }).stdout, 10);

/** Works on a copy, since KiCad leaves files beside what it opens. */
function kicad(build, ...command) {
  const folder = scratchFolder();
  cpSync('board', folder, { recursive: true });
  const output = join(folder, 'output');
  const { status } = spawnSync('kicad-cli', [
    'sch',
    ...command,
    '-o',
    output,
    join(folder, build, `${build}.kicad_sch`),
  ]);
  return { status, text: readFileSync(output, 'utf8') };
}

describe.each(BUILDS)('in KiCad, the %s schematic', (build) => {
  needs(noProgram('kicad-cli'), majorVersion < 8 && 'kicad-cli is older than 8, and has no rules check');

  it('passes the electrical rules check', () => {
    const { status, text } = kicad(build, 'erc', '--severity-all', '--exit-code-violations');
    expect(status, text).toBe(0);
  });

  it('has the nets that our reader finds', () => {
    const parser = new XMLParser({
      ignoreAttributes: false,
      attributeNamePrefix: '',
      isArray: (name) => name === 'node',
    });
    const { nets } = parser.parse(kicad(build, 'export', 'netlist', '--format', 'kicadxml').text).export;
    const theirs = nets.net.map(({ node }) => node.map(({ ref, pin }) => `${ref}.${pin}`));
    const ours = new Map();
    for (const { reference, pins } of readParts(build)) {
      for (const { net, number } of pins) ours.set(net, [...(ours.get(net) ?? []), `${reference}.${number}`]);
    }
    const sorted = (all) => all.map((pins) => pins.sort().join(' ')).sort();
    expect(sorted([...ours.values()])).toEqual(sorted(theirs));
  });
});
