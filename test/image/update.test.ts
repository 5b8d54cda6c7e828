import { execFileSync } from 'node:child_process';
import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { packBundle } from '../../src/update/bundle.js';
import { type Disk, openDisk } from '../../src/update/disk.js';
import { readKey } from '../../src/update/keys.js';
import { confirm, install, notesOf, prepareTrial, sealOf, spareSlot } from '../../src/update/slots.js';
import { scratchFolder } from '../support/cli.js';
import { needs } from '../support/needs.js';
import { bootPartition, fatFile, noDiskTools, partitionsOf, standInBuild, updater } from './disk.js';

const folder = mkdtempSync(join(tmpdir(), 'timekeeper-test-'));
const build = standInBuild(folder);
const factoryImage = build.image;
const healthy = async () => {};
let partitions: ReturnType<typeof partitionsOf>;
let releases: Record<string, Awaited<ReturnType<typeof makeRelease>>>;

async function makeRelease(release: string, privateKey = readKey(build.privateKey, 'private')) {
  const bytes = { root: randomBytes(1_100_001), 'boot-a': randomBytes(9000), 'boot-b': randomBytes(9000) };
  const fileOf = (name) => join(folder, `${release}.${name}`);
  for (const [name, content] of Object.entries(bytes)) writeFileSync(fileOf(name), content);
  const files = { root: fileOf('root'), 'boot-a': fileOf('boot-a'), 'boot-b': fileOf('boot-b') };
  await packBundle(fileOf('update'), { release, files }, privateKey);
  return { path: fileOf('update'), bytes };
}

function open(path: string) {
  const disk = openDisk(path, 'write');
  onTestFinished(disk.close);
  return disk;
}

const put = (disk, slot, release) =>
  install(disk, slot, open(releases[release].path), readKey(build.publicKey, 'public'));

/** The factory's disk with only its tables and its first partition, and release 1 in both slots. */
function freshDisk() {
  const [factory, path] = [open(factoryImage), join(scratchFolder(), 'disk.img')];
  writeFileSync(path, '');
  const disk = open(path);
  const tables = [0, ...[4, 5, 6, 7].map((n) => partitions[n].offset - (n > 4 ? 2 ** 22 : 0))];
  for (const offset of tables) disk.write(offset, factory.read(offset, 512));
  for (const n of [5, 6, 7]) disk.write(partitions[n].offset - 512, factory.read(partitions[n].offset - 512, 512));
  disk.write(partitions[1].offset, factory.read(partitions[1].offset, 2 ** 18));
  for (const slot of ['a', 'b']) put(disk, slot, '1');
  return disk;
}

/** What the Pi would run: its slot, and the release that both partitions hold to the byte. */
function boot(disk: Disk, tryboot = false) {
  const number = bootPartition(fatFile(disk.path, partitions[1].offset, 'autoboot.txt'), tryboot);
  const slot = ({ 2: 'a', 3: 'b' } as const)[number];
  const holds = (partition, bytes) => disk.read(partitions[partition].offset, bytes.length).equals(bytes);
  const isWhole = ({ bytes }) => holds(number, bytes[`boot-${slot}`]) && holds(number + 3, bytes.root);
  return { slot, release: Object.keys(releases).find((name) => isWhole(releases[name])) ?? 'broken' };
}

/** The power goes at operation `cutAt`. Of the sectors written since the last sync, only those that `survives` stay. */
function withPowerCut(disk: Disk, cutAt: number, survives: (sector: number) => boolean): Disk {
  let [operations, unsynced] = [0, [] as [number, Buffer][]];
  const step = () => {
    if (operations++ < cutAt) return;
    for (const [offset, old] of unsynced.reverse()) if (!survives(offset / 512)) disk.write(offset, old);
    unsynced = [];
    throw new Error('power cut');
  };
  return {
    ...disk,
    write(offset, bytes) {
      if (operations > cutAt) throw new Error('power cut');
      const old = disk.read(offset, bytes.length);
      for (let at = 0; at < old.length; at += 512) unsynced.push([offset + at, old.subarray(at, at + 512)]);
      disk.write(offset, bytes);
      step();
    },
    sync() {
      step();
      unsynced = [];
    },
  };
}

/** The whole of an update, as the box goes through it. */
async function update(disk: Disk, release: string, prove = healthy) {
  const running = boot(disk).slot;
  put(disk, spareSlot(disk, running), release);
  prepareTrial(disk, running, ['audio']);
  await confirm(disk, boot(disk, true).slot, prove);
}

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('what was written to a disk is read back from the medium, and not from memory', ({ skip }) => {
  const path = join(scratchFolder(), 'disk.img');
  writeFileSync(path, '');
  // ext4, XFS and Btrfs.
  const isOnMedium = process.platform === 'linux' && [0xef53, 0x58465342, 0x9123683e].includes(statfsSync(path).type);
  if (!isOnMedium || !existsSync('/proc/self/io')) skip('reads from the temporary folder cannot be counted');
  const fetchedBytes = () => Number(/^read_bytes: (\d+)/m.exec(readFileSync('/proc/self/io', 'utf8'))?.[1]);
  const [disk, bytes] = [open(path), randomBytes(300_001)];
  disk.write(777, bytes);
  disk.sync();
  const before = fetchedBytes();
  expect(disk.read(777, 2 * bytes.length).equals(bytes)).toBe(true);
  expect(fetchedBytes() - before).toBeGreaterThanOrEqual(bytes.length);
});

describe('an update, on a disk image', () => {
  needs(noDiskTools);
  beforeAll(async () => {
    if (noDiskTools) return;
    for (const script of ['post-build.sh', 'post-image.sh']) expect(build.run(script)).toMatchObject({ status: 0 });
    partitions = partitionsOf(factoryImage);
    releases = { 1: await makeRelease('1'), 2: await makeRelease('2'), 3: await makeRelease('3') };
  });

  test('takes turns between the slots, and can go back by hand', async () => {
    const disk = freshDisk();
    await update(disk, '2');
    expect(boot(disk)).toEqual({ slot: 'b', release: '2' });
    await update(disk, '3');
    expect(boot(disk)).toEqual({ slot: 'a', release: '3' });
    prepareTrial(disk, 'a', []);
    await confirm(disk, boot(disk, true).slot, healthy);
    expect(boot(disk)).toEqual({ slot: 'b', release: '2' });
  });

  const [scatter] = fc.sample(fc.integer({ min: 2, max: 9 }), 1);
  test.each([
    ['none', () => false],
    ['all', () => true],
    ['some', (sector) => sector % scatter !== 1],
  ])('boots a whole system after a power cut at each step, which keeps %s of what was in flight', async (_, keeps) => {
    const outcomes: string[] = [];
    for (let isCut = true; isCut; ) {
      const disk = freshDisk();
      isCut = await update(withPowerCut(disk, outcomes.length, keeps), '2').then(
        () => false,
        (error) => Boolean(expect(error.message).toBe('power cut')) || true,
      );
      const { slot, release } = boot(disk);
      outcomes.push(release);
      // A seal never promises more than the slot holds.
      const spare = boot(disk, true);
      expect(spare.slot).not.toBe(slot);
      expect([undefined, spare.release]).toContain(sealOf(disk, spare.slot)?.release);
      if (spare.release === 'broken') expect(() => prepareTrial(disk, slot, [])).toThrow('holds no whole system');
      await update(disk, '3');
      expect(boot(disk).release).toBe('3');
    }
    expect(outcomes.join('')).toMatch(/^1{12,}2{1,3}$/);
  });

  test('is rolled back if the firmware fails its trial, and the old slot can say why', async () => {
    const disk = freshDisk();
    const fail = (working) => Promise.reject(new Error(`no ${working}${' "µ"'.repeat(500)}`));
    await expect(update(disk, '2', fail)).rejects.toThrow('no audio');
    expect(boot(disk)).toEqual({ slot: 'a', release: '1' });
    expect(updater('status', '--disk', disk.path).stdout).toContain('slot b: 2, failed its trial: no audio');
  });

  test('is not kept if the disk has lost a bit of it, and cannot overwrite the way back meanwhile', async () => {
    const disk = freshDisk();
    put(disk, 'b', '2');
    prepareTrial(disk, 'a', []);
    expect(() => spareSlot(disk, 'b')).toThrow('slot b is still on trial');
    disk.write(partitions[6].offset + 1_100_000, Uint8Array.of(releases[2].bytes.root[1_100_000] ^ 1));
    await expect(confirm(disk, 'b', healthy)).rejects.toThrow('slot b is damaged');
    expect([boot(disk).slot, notesOf(disk, 'b').failure]).toEqual(['a', expect.stringContaining('damaged')]);
  });

  test('is refused, with nothing written, if any byte that counts is changed or missing', () => {
    const [disk, path] = [freshDisk(), join(scratchFolder(), 'copy.update')];
    const good = readFileSync(releases[2].path);
    const untouchable = { ...disk, write: () => expect.unreachable() };
    const place = fc.oneof(fc.nat(good.indexOf('==\n') - 2), fc.integer({ min: 4096, max: good.length - 1 }));
    const property = fc.property(place, fc.boolean(), (at, isCutShort) => {
      const bytes = Buffer.from(good);
      bytes[at] ^= 1;
      writeFileSync(path, isCutShort ? good.subarray(0, at) : bytes);
      const attempt = () => install(untouchable, 'b', open(path), readKey(build.publicKey, 'public'));
      expect(attempt).toThrow(/damaged|not a TimeKeeper update/);
    });
    fc.assert(property, { numRuns: 40 });
  });

  test("names what is wrong with another owner's update, a wrong disk and a wrong computer", async () => {
    const disk = freshDisk();
    const foreign = await makeRelease('4', generateKeyPairSync('ed25519').privateKey);
    const attempt = (file, path) => updater('install', file, '--disk', path, '--slot', 'b', '--key', build.publicKey);
    const refusal = (words) => ({ status: 2, stderr: expect.stringContaining(words) });
    expect(attempt(foreign.path, disk.path)).toMatchObject(refusal("not signed with this box's update key"));
    expect(attempt(releases[2].path, foreign.path)).toMatchObject(refusal('is not a TimeKeeper disk'));
    expect(updater('install', releases[2].path)).toMatchObject(refusal('does not run the TimeKeeper image'));
    expect(boot(disk, true)).toEqual({ slot: 'b', release: '1' });
  });

  test('goes on working after autoboot.txt was edited on a computer, with only one number changed', async () => {
    const disk = freshDisk();
    const text = '[all]\r\ntryboot_a_b=1\r\nboot_partition=3\r\n\r\n[tryboot]\r\nboot_partition=3\r\n';
    for (const name of ['authorized_keys', 'autoboot.txt'])
      execFileSync('mcopy', ['-o', '-i', `${disk.path}@@${partitions[1].offset}`, '-', `::${name}`], { input: text });
    await update(disk, '2');
    expect(boot(disk)).toEqual({ slot: 'a', release: '2' });
  });
});
