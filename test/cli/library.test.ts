// The built library as its users meet it: its names, its manual's examples, and a browser's bundler.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

const root = new URL('../../', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');

/** The public members of a class or interface, with those that it inherits. */
function membersOf(file, name) {
  const declarations = read(file);
  const [, heading, body] =
    new RegExp(`^(?:export )?(?:declare class|interface) ${name}\\b(.*)\\{\\n([^]*?)^\\}`, 'm').exec(declarations) ??
    [];
  if (body === undefined) {
    const from = new RegExp(`^import .*\\b${name}\\b.* from '(\\..*)\\.js'`, 'm').exec(declarations)?.[1];
    return from ? membersOf(posix.join(file, '..', `${from}.d.ts`), name) : [];
  }
  const own = body.matchAll(/^ {4}(?!private|constructor)(?:(?:static|readonly|get|set) )*(\w+)/gm);
  const parents = /extends (.*?)(?:implements|$)/.exec(heading)?.[1].match(/\w+/g) ?? [];
  return [...Array.from(own, ([, member]) => member), ...parents.flatMap((parent) => membersOf(file, parent))];
}

function namesOf(entry) {
  return [...read(entry).matchAll(/export (?:type )?\{(.*?)\} from '\.(.*?)\.js'/gs)].flatMap(([, list, module]) =>
    list
      .match(/\w+(?=\s*(?:,|$))/g)
      .flatMap((name) => [name, ...membersOf(`dist${module}.d.ts`, name).map((member) => `${name}.${member}`)]),
  );
}

const publicNames = () => [...new Set(['dist/index.d.ts', 'dist/link.d.ts'].flatMap(namesOf))].sort();

test('the public names are those in library-names.txt, where a name may be added but never taken away', async () => {
  await expect(`${publicNames().join('\n')}\n`).toMatchFileSnapshot('library-names.txt');
});

test.each(readdirSync(new URL('docs', root)).filter((page) => /^(library.*|music)\.md$/.test(page)))(
  'the examples in %s hold',
  (page) => {
    const examples = [...read(`docs/${page}`).matchAll(/```js\n(.*?)```/gs)].map(([, code]) =>
      code
        .replace(/^import (.*) from ('.*');/gm, 'const $1 = await import($2);')
        .replace(/^(.*); \/\/ => (.*)$/gm, 'assert.deepEqual($1, $2);'),
    );
    expect(examples.join()).toContain('assert.deepEqual');
    const video = 'const video = Object.assign(new EventTarget(), { currentTime: 0, duration: 100, pause() {} });';
    const input = `import assert from 'node:assert/strict';\n${examples.map((code) => `{\n${video}\n${code}}`).join('\n')}`;
    const run = spawnSync(process.execPath, ['--input-type=module'], { cwd: root, input, encoding: 'utf8' });
    expect([run.stderr, run.status]).toEqual(['', 0]);
  },
);

test('it bundles for a browser, and runs without Node', () => {
  const entry = fileURLToPath(new URL('dist/index.js', root));
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    platform: 'browser',
    globalName: 'library',
    write: false,
  });
  const use = 'library.planLtcFile({ duration: library.calculate("1s * 2") }).samples';
  expect(runInNewContext(`${outputFiles[0].text};${use}`, { EventTarget, TextEncoder })).toBe(96_000);
});
