// Bundles the web console into dist/page, with the licences of the libraries in it.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../tools.mjs';

const source = join(root, 'src', 'ui', 'web', 'page');
const outdir = join(root, 'dist', 'page');

const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: [join(source, 'main.tsx')],
  outdir,
  bundle: true,
  splitting: true,
  minify: true,
  metafile: true,
  format: 'esm',
  target: ['chrome111', 'firefox115', 'safari16.4'],
  chunkNames: '[name]-[hash]',
  logLevel: 'warning',
});
for (const name of ['index.html', 'icon.svg']) copyFileSync(join(source, name), join(outdir, name));

const libraries = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const licenceOf = (folder) =>
  `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(join(root, folder, 'LICENSE'), 'utf8')}`;
writeFileSync(join(outdir, 'licences.txt'), [...libraries].map(licenceOf).join('\n\n'));
