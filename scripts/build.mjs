// Builds dist/: runs each file in scripts/build/ in the order of their names.
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtStamp, root } from './tools.mjs';

rmSync(join(root, 'dist'), { recursive: true, force: true });
for (const step of readdirSync(join(root, 'scripts', 'build')).sort()) await import(`./build/${step}`);
writeFileSync(builtStamp, '');
