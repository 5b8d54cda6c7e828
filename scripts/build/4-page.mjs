// Bundles the web console into dist/page, with the licences of the libraries in it.
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from '../tools.mjs';

const source = join(root, 'src', 'ui', 'web', 'page');
const outdir = join(root, 'dist', 'page');

const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: {
    main: join(source, 'main.tsx'),
    'render-worker': join(source, 'pages', 'tools', 'generator', 'render-worker.ts'),
    'check-worker': join(source, 'pages', 'tools', 'checker', 'check-worker.ts'),
  },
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
function licenceOf(folder) {
  const read = (name) => readFileSync(join(root, folder, name), 'utf8');
  const { name, license, author } = JSON.parse(read('package.json'));
  const text = existsSync(join(root, folder, 'LICENSE')) ? read('LICENSE') : `${license} licence, by ${author}\n`;
  return `${name}\n\n${text}`;
}
writeFileSync(join(outdir, 'licences.txt'), [...libraries].map(licenceOf).join('\n\n'));
