import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { needs, noAddon } from '../support/needs.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const ADDON = 'dist/native/timekeeper.node';

/** Runs the build step alone, in a copy of what a package holds. */
function build(env: NodeJS.ProcessEnv) {
  const root = scratchFolder();
  for (const name of ['native', 'scripts']) cpSync(join(ROOT, name), join(root, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  const options = { cwd: root, env: { ...process.env, ...env }, encoding: 'utf8' } as const;
  const { status, stderr } = spawnSync(process.execPath, ['scripts/build/3-native.mjs'], options);
  return { status, stderr, addon: join(root, ADDON) };
}

describe("the addon's build", () => {
  needs(noAddon);

  test('succeeds with a one-line note where there is no compiler', () => {
    const { status, stderr, addon } = build({ CC: 'no-such-compiler' });
    expect([status, existsSync(addon)]).toEqual([0, false]);
    expect(stderr).toMatch(/^note: there is no working C compiler \(no-such-compiler\).*\n$/);
  });

  test('leaves out only audio where the ALSA headers are missing', () => {
    const headers = scratchFolder();
    mkdirSync(join(headers, 'alsa'));
    writeFileSync(join(headers, 'alsa/asoundlib.h'), '#error missing\n');
    const { status, stderr, addon } = build({ CFLAGS: `-I ${headers} -Werror` });
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^note: the ALSA headers .*\n$/)]);
    const calls = Object.keys(createRequire(import.meta.url)(addon));
    expect([calls.includes('udpOpen'), calls.includes('pcmOpen')]).toEqual([true, false]);
  });

  test('needs no symbol of libasound in order to load', () => {
    const { stdout } = spawnSync('readelf', ['--dynamic', '--dyn-syms', join(ROOT, ADDON)], { encoding: 'utf8' });
    expect(stdout).toContain('libc.');
    expect(stdout).not.toMatch(/asound|snd_/);
  });

  test('runs when the package is installed', () => {
    const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    expect(scripts.postinstall).toContain('3-native.mjs');
  });
});
