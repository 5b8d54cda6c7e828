import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AtomicFile } from '../../src/media/atomic-file.js';
import { wavFileBytes, wavHeader } from '../../src/media/wav/header.js';
import { WavWriter } from '../../src/media/wav/writer.js';
import { scratchFolder } from '../support/cli.js';

test.each([
  ['16', '0000ff7f01800040'],
  ['24', '000000ffff7f010080000040'],
  ['32f', '0000000000000040000080bf0000003f'],
])('writes %s samples after a header with the true sizes', (bits, hex) => {
  const path = join(scratchFolder(), 'out.wav');
  const writer = new WavWriter(path, { sampleRate: 48000, channels: 2, bits });
  writer.write(Float32Array.of(0, 2, -1, 0.5));
  writer.finish();
  const file = readFileSync(path);
  const data = file.indexOf('data');
  expect([file.readUInt32LE(4), file.readUInt32LE(data + 4)]).toEqual([file.length - 8, hex.length / 2]);
  expect(file.toString('hex', data + 8)).toBe(hex);
});

test('a header turns to RF64 past 4 GiB, in the same space if it is growable', () => {
  const format = { sampleRate: 192000, channels: 2, bits: '24' };
  const header = Buffer.from(wavHeader(format, 1e9, true));
  expect(header.length).toBe(wavHeader(format, 0, true).length);
  expect(header.toString('latin1', 0, 16)).toBe('RF64\xff\xff\xff\xffWAVEds64');
  expect([20, 28, 36].map((at) => Number(header.readBigUInt64LE(at)))).toEqual([
    wavFileBytes(format, 1e9) - 8,
    6e9,
    1e9,
  ]);
});

test('a file has no final name until it is finished, and a discarded one leaves nothing', () => {
  const folder = scratchFolder();
  const file = new AtomicFile(join(folder, 'out'));
  file.write(Uint8Array.of(1));
  expect(readdirSync(folder)).not.toContain('out');
  file.discard();
  expect(readdirSync(folder)).toEqual([]);
});

test('a file is replaced only on request, even one that appears meanwhile', () => {
  const path = join(scratchFolder(), 'out');
  const late = new AtomicFile(path);
  writeFileSync(path, 'theirs');
  expect(() => late.finish()).toThrow(/already exists/);
  expect(() => new AtomicFile(path)).toThrow(/already exists/);
  expect(readFileSync(path, 'utf8')).toBe('theirs');
  new AtomicFile(path, { overwrite: true }).finish();
  expect(readFileSync(path, 'utf8')).toBe('');
});
