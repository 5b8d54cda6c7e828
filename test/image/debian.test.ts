import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { needs, noPackage, noProgram } from '../support/needs.js';
import { noStandInCard } from '../support/stand-in-card.js';

const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });

/** An empty system for dpkg, whose scripts then leave this computer alone. */
function scratchSystem() {
  const root = scratchFolder();
  for (const folder of ['etc', 'var/lib/dpkg/updates']) mkdirSync(join(root, folder), { recursive: true });
  writeFileSync(join(root, 'var/lib/dpkg/status'), '');
  const options = ['--force-depends', '--force-script-chrootless', '--force-unsafe-io', '--log=/dev/null'];
  return { root, dpkg: (...args) => run('dpkg', `--root=${root}`, ...options, ...args) };
}

describe('the Debian package', () => {
  needs(
    process.getuid?.() !== 0 && 'dpkg needs root',
    ...['dpkg-deb', 'dtc', 'systemd-sysusers', 'systemd-analyze'].map(noProgram),
    ...['i2c-bus', 'serialport', '@julusian/midi'].map(noPackage),
    noStandInCard,
  );

  test('installs, runs as its own user from its own files, and purges', { timeout: 300_000 }, async () => {
    const { root, dpkg } = scratchSystem();
    const text = (path) => readFileSync(join(root, path), 'utf8');
    const isEnabled = () =>
      lstatSync(join(root, 'etc/systemd/system/multi-user.target.wants/timekeeper.service'), { throwIfNoEntry: false });
    dpkg('--install', run(process.execPath, 'packaging/debian/build.mjs', scratchFolder()).trim());
    expect(isEnabled()).toBeTruthy();
    for (const group of ['audio', 'dialout', 'i2c', 'input', 'video'])
      expect(text('etc/group')).toMatch(new RegExp(`^${group}:.*:timekeeper$`, 'm'));
    const unit = join(root, 'usr/lib/systemd/system/timekeeper.service');
    // systemd's own score of exposure, in tenths: a unit with no hardening has 96.
    expect(spawnSync('systemd-analyze', ['security', '--offline=yes', '--threshold=30', unit]).status).toBe(0);

    const [uid, gid] =
      text('etc/passwd')
        .match(/^timekeeper:x:(\d+):(\d+)/m)
        ?.slice(1)
        .map(Number) ?? [];
    expect(uid).toBeGreaterThan(0);
    const dataDir = join(root, 'var/lib/timekeeper');
    run('install', '-d', '-o', String(uid), dataDir);
    run('chmod', '755', root);
    const home = join(root, 'usr/lib/timekeeper');
    const loadAddons = `for (const name of ['i2c-bus', 'oled-i2c-bus', 'serialport', '@julusian/midi', 'aedes', 'mqtt',
      'bonjour-service', './dist/native/timekeeper.node']) require(name)`;
    expect(spawnSync(process.execPath, ['-e', loadAddons], { cwd: home, uid, gid })).toMatchObject({ status: 0 });
    const args = ['run', '--sim', '--data-dir', dataDir, '--set', 'web.port=0', '--set', 'mode=generate'];
    const box = spawn(join(root, 'usr/bin/timekeeper'), args, { uid, gid, stdio: ['ignore', 'pipe', 'ignore'] });
    onTestFinished(() => void box.kill('SIGKILL'));
    const url = String(await once(box.stdout, 'data')).trim();
    expect(await (await fetch(`${url}/api/status`)).json()).toMatchObject({ state: 'generating' });
    expect(await (await fetch(url)).text()).toContain('<title>');
    box.kill();
    await once(box, 'exit');

    dpkg('--purge', 'timekeeper');
    expect([isEnabled(), existsSync(home)]).toEqual([undefined, false]);
    expect(existsSync(join(dataDir, 'settings.json'))).toBe(true);
  });

  test('is not made from addons of another architecture', () => {
    const other = process.arch === 'x64' ? 'arm64' : 'x64';
    const result = spawnSync(process.execPath, ['packaging/stage.mjs', scratchFolder(), other], { encoding: 'utf8' });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(`was not built for ${other}`) });
  });
});
