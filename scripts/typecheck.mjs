// Checks the source: the Node project, and each folder under src/ that has a project of its own, such as the web page.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root, runTool } from './tools.mjs';

const nested = readdirSync(join(root, 'src'), { recursive: true })
  .filter((path) => basename(path) === 'tsconfig.json')
  .map((path) => join('src', path));
for (const project of ['tsconfig.json', ...nested]) runTool('typescript', 'tsc', ['-p', project, '--noEmit']);
