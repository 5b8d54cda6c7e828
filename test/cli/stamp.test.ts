import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packChunk } from '../../src/media/wav/header.js';
import { scratchFolder, timekeeper } from '../support/cli.js';
import { chunksOf, ltcFile, waveOf } from '../support/ltc-files.js';

/** LTC on the right channel, from 1001 samples into 23:59:59:22. */
function recording(extraChunks = {}) {
  const { 'fmt ': format, data } = chunksOf(
    ltcFile({ start: '23:59:59:22', duration: '2s', ltcChannel: 2, bits: 24 }).bytes,
  );
  const folder = scratchFolder();
  const chunks = {
    'fmt ': format,
    odd1: Buffer.from('abc'),
    data: data.subarray(6 * 1001),
    ...extraChunks,
    LIST: Buffer.from('INFO'),
  };
  writeFileSync(join(folder, 'in.wav'), waveOf(chunks));
  return { chunks, input: join(folder, 'in.wav'), output: join(folder, 'out.wav') };
}

const TIME_REFERENCE = 2_159_997 * 1920 + 1001;

test('adds a time reference that is exact to the sample, and keeps every chunk', () => {
  const { chunks, input, output } = recording();
  expect(JSON.parse(timekeeper(['stamp', input, output, '--json']).stdout)).toMatchObject({
    timeReference: TIME_REFERENCE,
    channel: 2,
  });
  const { bext, ...kept } = chunksOf(readFileSync(output));
  expect(Object.keys(kept)).toEqual(Object.keys(chunks));
  for (const id in chunks) expect(kept[id].equals(chunks[id]), id).toBe(true);
  const found = JSON.parse(timekeeper(['inspect', output, '--json']).stdout);
  expect(found).toMatchObject({
    timeReference: TIME_REFERENCE,
    timecode: '23:59:59:22',
    rate: '25',
    ltcOffsetFrames: 0,
  });
});

test('changes only the time reference of a bext, and iXML only on request', () => {
  const iXML = Buffer.from(
    '<BWFXML><SCENE>Caf\xe9</SCENE><SPEED><TIMECODE_RATE>24/1</TIMECODE_RATE></SPEED></BWFXML>',
    'latin1',
  );
  const { chunks, input, output } = recording({ bext: Buffer.alloc(700, 'x'), iXML });
  expect(timekeeper(['stamp', input, output]).stderr).toContain('--update-ixml');
  chunks.bext.writeBigUInt64LE(BigInt(TIME_REFERENCE), 338);
  expect(readFileSync(output).equals(waveOf(chunks))).toBe(true);
  expect(timekeeper(['stamp', input, output, '--update-ixml', '--force'])).toMatchObject({ status: 0, stderr: '' });
  expect(chunksOf(readFileSync(output)).iXML.toString('latin1')).toMatch(
    new RegExp(`Caf\xe9.*>25/1<.*_LO>${TIME_REFERENCE}<`),
  );
});

test('RF64 stays RF64', () => {
  const { chunks, input, output } = recording();
  const ds64 = Buffer.alloc(28);
  ds64.writeBigUInt64LE(BigInt(chunks.data.length), 8);
  const bytes = waveOf({ ds64, ...chunks }).fill('RF64\xff\xff\xff\xff', 0, 8, 'latin1');
  writeFileSync(input, bytes.fill(0xff, bytes.indexOf('data') + 4, bytes.indexOf('data') + 8));
  timekeeper(['stamp', input, output]);
  const copy = readFileSync(output);
  expect([copy.toString('latin1', 0, 4), copy.readBigUInt64LE(20), copy.readBigUInt64LE(28)]).toEqual([
    'RF64',
    BigInt(copy.length - 8),
    BigInt(chunks.data.length),
  ]);
  expect(copy.subarray(-12)).toEqual(Buffer.from(packChunk('LIST', chunks.LIST)));
});

test('without LTC it exits with 1 and writes nothing; the recording itself is never the output', () => {
  const { input, output } = recording();
  expect(timekeeper(['stamp', input, output, '--channel', '1'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no LTC'),
  });
  expect(existsSync(output)).toBe(false);
  expect(timekeeper(['stamp', input, input, '--force']).status).toBe(2);
});
