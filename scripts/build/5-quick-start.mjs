// Joins the modules of the commands that scripts call in loops, since Node takes over a millisecond to load each one.
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../tools.mjs';

const COMMANDS = ['calc', 'decode', 'generate'];
const folder = join(root, 'dist', 'ui', 'cli');

// The program tells bad input from failure with `instanceof`, so there must be only one InputError.
const sharedErrors = {
  name: 'shared-errors',
  setup(bundler) {
    bundler.onResolve({ filter: /\/errors\.js$/ }, () => ({ path: '../../../engine/errors.js', external: true }));
  },
};

for (const name of COMMANDS) {
  await build({
    entryPoints: [join(root, 'src', 'ui', 'cli', 'commands', `${name}.ts`)],
    outdir: folder,
    entryNames: 'commands/[name]',
    chunkNames: `${name}-parts/[name]-[hash]`,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    plugins: [sharedErrors],
    logLevel: 'warning',
  });
}
