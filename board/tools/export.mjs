// Rewrites each build's parts list and pictures from its schematic. Needs kicad-cli (KiCad 8 or later) and pdftoppm.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { partsList } from './parts-list.mjs';
import { BUILDS, schematicUrl } from './schematic.mjs';

for (const build of BUILDS) {
  const schematic = fileURLToPath(schematicUrl(build));
  const beside = (name) => join(dirname(schematic), name);
  writeFileSync(beside('parts.csv'), partsList(build));
  execFileSync('kicad-cli', ['sch', 'export', 'pdf', '--no-background-color', '-o', beside('sheets.pdf'), schematic]);
  execFileSync('pdftoppm', ['-r', '130', '-png', beside('sheets.pdf'), beside('sheet')]);
  rmSync(beside('sheets.pdf'));
}
