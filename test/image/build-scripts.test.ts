import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { needs, noProgram } from '../support/needs.js';
import { bootPartition, fatFile, noDiskTools, partitionsOf, standInBuild, updater } from './disk.js';

test('the build stops if the kernel dropped an option, or kept one that must be off', () => {
  const build = standInBuild(scratchFolder());
  const config = readFileSync(build.kernelConfig, 'utf8').replace('CONFIG_PREEMPT_RT=y', 'CONFIG_RT_GROUP_SCHED=y');
  writeFileSync(build.kernelConfig, config.replace('CONFIG_DRM=m', 'CONFIG_DRM=y'));
  const { status, stderr } = build.run('post-build.sh');
  expect([status, stderr.trim().split('\n').slice(1)]).toEqual([1, ['CONFIG_PREEMPT_RT=y', 'CONFIG_RT_GROUP_SCHED=n']]);
});

test('each owner gets a key of their own, which later builds keep and the image does not hold', () => {
  const [mine, yours] = [standInBuild(scratchFolder()), standInBuild(scratchFolder())];
  const publicKeyOf = (build) => build.run('post-build.sh') && readFileSync(build.publicKey, 'utf8');
  const key = publicKeyOf(mine);
  expect(key).toMatch(/^-----BEGIN PUBLIC KEY-----\n[^-]+-----END PUBLIC KEY-----\n$/);
  expect(publicKeyOf(mine)).toBe(key);
  expect(publicKeyOf(yours)).not.toBe(key);
  expect(statSync(mine.privateKey).mode & 0o777).toBe(0o600);
});

describe('the disk image', () => {
  needs(noDiskTools);

  test('fits 4 GB, and each slot boots its own root', () => {
    const { run, image } = standInBuild(scratchFolder(), 'BR2_PACKAGE_TIMEKEEPER_TFT=y\n');
    for (const script of ['post-build.sh', 'post-image.sh']) expect(run(script)).toMatchObject({ status: 0 });
    const partitions = partitionsOf(image);
    expect(partitions[7].offset + partitions[7].size).toBeLessThan(3.6e9);
    const file = (number, name) => fatFile(image, partitions[number].offset, name);
    const id = execFileSync('partx', ['-rgo', 'UUID', '-n', '5:6', image], { encoding: 'utf8' }).split('\n');
    for (const tryboot of [false, true]) {
      const boot = bootPartition(file(1, 'autoboot.txt'), tryboot);
      expect(file(boot, 'cmdline.txt')).toMatch(new RegExp(`^root=PARTUUID=${id[Number(tryboot)]} .* ro [^\n]*\n$`));
      expect(file(boot, 'config.txt')).toMatch(/^dtoverlay=timekeeper-tft$/m);
      for (const name of ['kernel8.img', 'overlays/timekeeper.dtbo']) expect(file(boot, name)).toHaveLength(50_000);
    }
    expect(updater('status', '--disk', image).stdout).toMatch(/^slot a: \d.*Z, default\nslot b: \d.*Z\n$/);
  });
});

describe('the shell scripts', () => {
  needs(noProgram('shellcheck'));

  test('are executable, and pass shellcheck', () => {
    const scripts = ['buildroot', 'packaging']
      .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, String(path))))
      .filter((path) => statSync(path).isFile() && readFileSync(path, 'utf8').startsWith('#!/bin/sh'));
    expect(scripts.filter((path) => !(statSync(path).mode & 0o100))).toEqual([]);
    expect(spawnSync('shellcheck', scripts, { encoding: 'utf8' })).toMatchObject({ status: 0, stdout: '' });
  });
});
