import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { root, runTool } from '../tools.mjs';

runTool('typescript', 'tsc', ['-p', '.']);
chmodSync(join(root, 'dist', 'cli.js'), 0o755);
