// Joins each command that scripts call in loops into one CommonJS file, which src/cli.ts prefers. Node takes over a
// millisecond to load each module, and loads more of itself for ES modules.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../tools.mjs';

const COMMANDS = ['calc', 'decode', 'generate'];
const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

const withCommander = {
  name: 'with-commander',
  setup(bundler) {
    bundler.onLoad({ filter: /cli[\\/]commander\.ts$/ }, () => ({ contents: "export * from 'commander';" }));
  },
};

for (const name of COMMANDS) {
  await build({
    stdin: {
      contents: `
        import * as ${name} from './commands/${name}.js';
        import { runProgram } from './program.js';
        runProgram(process.argv.slice(2), async () => ({ ${name} }));`,
      resolveDir: join(root, 'src', 'ui', 'cli'),
    },
    // Beside program.js, which finds files from its own place.
    outfile: join(root, 'dist', 'ui', 'cli', `quick-${name}.cjs`),
    define: { 'import.meta.url': 'moduleUrl' },
    banner: {
      js: `// Includes commander (MIT; see its package for the licence).
        'use strict'; const moduleUrl = require('node:url').pathToFileURL(__filename).href;`,
    },
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    external: Object.keys(dependencies).filter((dependency) => dependency !== 'commander'),
    plugins: [withCommander],
    logLevel: 'warning',
  });
}
