import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { noProgram } from '../support/needs.js';

const BOARD = resolve('buildroot/board/timekeeper');
export const OVERLAY = join(BOARD, 'rootfs-overlay');

export const noDiskTools = ['genimage', 'mkfs.vfat', 'mcopy', 'partx'].map(noProgram).find(Boolean) ?? false;

export const updater = (...args: string[]) =>
  spawnSync(process.execPath, ['dist/update/main.js', ...args], { encoding: 'utf8', timeout: 100_000 });

/** The folders and variables that Buildroot gives our two scripts, with random bytes for the kernel and the root. */
export function standInBuild(folder: string, options = '') {
  const env = {
    PATH: process.env.PATH,
    BUILD_DIR: join(folder, 'build'),
    TARGET_DIR: join(folder, 'target'),
    BINARIES_DIR: join(folder, 'images'),
    BR2_CONFIG: join(folder, '.config'),
    TIMEKEEPER_UPDATE_KEY: join(folder, 'key.pem'),
  };
  for (const path of ['build/linux-custom', 'target/usr/lib', 'images/rpi-firmware', 'images/timekeeper-overlays'])
    mkdirSync(join(folder, path), { recursive: true });
  symlinkSync(resolve('.'), join(env.TARGET_DIR, 'usr/lib/timekeeper'));
  writeFileSync(env.BR2_CONFIG, options);
  const kernelConfig = join(env.BUILD_DIR, 'linux-custom/.config');
  cpSync(join(BOARD, 'linux.fragment'), kernelConfig);
  cpSync('board/config.txt', join(env.BINARIES_DIR, 'rpi-firmware/config.txt'));
  for (const name of ['Image', 'rootfs.squashfs', 'bcm2711-rpi-cm4.dtb', 'timekeeper-overlays/timekeeper.dtbo'])
    writeFileSync(join(env.BINARIES_DIR, name), randomBytes(50_000));
  return {
    kernelConfig,
    privateKey: env.TIMEKEEPER_UPDATE_KEY,
    publicKey: join(env.TARGET_DIR, 'etc/timekeeper/update-key.pub'),
    image: join(env.BINARIES_DIR, 'sdcard.img'),
    root: readFileSync(join(env.BINARIES_DIR, 'rootfs.squashfs')),
    run: (script: string) => spawnSync(join(BOARD, script), { env, encoding: 'utf8' }),
  };
}

/** By util-linux, so that the updater's own reading of the disk is not its judge. */
export function partitionsOf(image: string) {
  const rows = execFileSync('partx', ['-rgo', 'NR,START,SECTORS', image], { encoding: 'utf8' }).trim().split('\n');
  const numbers = rows.map((row) => row.split(' ').map(Number));
  return Object.fromEntries(numbers.map(([nr, start, sectors]) => [nr, { offset: 512 * start, size: 512 * sectors }]));
}

/** By mtools, likewise. */
export const fatFile = (image: string, offset: number, name: string) =>
  execFileSync('mtype', ['-i', `${image}@@${offset}`, `::${name}`], { encoding: 'latin1' });

/** The boot partition that the Pi's bootloader takes, by the rules in its manual. */
export function bootPartition(autoboot: string, tryboot: boolean) {
  let [applies, partition] = [true, 0];
  for (const line of autoboot.split(/\r?\n/)) {
    if (line.startsWith('[')) applies = line === '[all]' || (line === '[tryboot]' && tryboot);
    else if (applies && line.startsWith('boot_partition=')) partition = Number(line.split('=')[1]);
  }
  return partition;
}
