import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { CLI_PATH, jsonLines, scratchFolder, timekeeper } from '../support/cli.js';
import { needs, noProgram } from '../support/needs.js';

describe('ffprobe', () => {
  needs(noProgram('ffprobe'));

  test.each([
    ['24', '2', 'pcm_s24le'],
    ['32f', '6', 'pcm_f32le'],
  ])('sees the time reference of a %s-bit file of %s channels', (bits, channels, codec) => {
    const path = join(scratchFolder(), 'out.wav');
    const times = ['--start', '01:00:10:00', '--rate', '23.976', '--duration', '2s', '--preroll', '10s'];
    const { stdout } = timekeeper([
      'generate',
      path,
      ...times,
      '--bits',
      bits,
      '--channels',
      channels,
      '--level',
      '-12',
      '--json',
    ]);
    const { format, streams } = JSON.parse(
      execFileSync('ffprobe', ['-v', 'error', '-show_format', '-show_streams', '-of', 'json', path]).toString(),
    );
    expect(format.tags.time_reference).toBe('172972800');
    expect(streams[0]).toMatchObject({
      codec_name: codec,
      channels: Number(channels),
      duration_ts: 240 * 2002 + 96_000,
    });
    expect(JSON.parse(stdout)).toMatchObject({ first: '01:00:00:00', bytes: statSync(path).size });
  });
});

test('a file is replaced only with --force, and a dry run writes nothing', () => {
  const folder = scratchFolder();
  const path = join(folder, 'out.wav');
  expect(
    timekeeper(['generate', path, '--duration', '3h', '--sample-rate', '192000', '--bits', '24', '--dry-run']).stdout,
  ).toContain('6.22 GB');
  expect(readdirSync(folder)).toEqual([]);
  writeFileSync(path, 'mine');
  expect(timekeeper(['generate', path, '--duration', '1s'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(readFileSync(path, 'utf8')).toBe('mine');
  expect(timekeeper(['generate', path, '--duration', '1s', '--force']).status).toBe(0);
  expect(statSync(path).size).toBeGreaterThan(96_000);
});

test('an interrupted run leaves nothing behind', async () => {
  const folder = scratchFolder();
  const child = spawn(process.execPath, [
    CLI_PATH,
    'generate',
    join(folder, 'out.wav'),
    '--duration',
    '40h',
    '--sample-rate',
    '8000',
  ]);
  await vi.waitUntil(() => readdirSync(folder).length > 0, { timeout: 30_000, interval: 2 });
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(readdirSync(folder)).toEqual([]);
});

describe('a batch', () => {
  const run = (folder, text, ...flags) => {
    writeFileSync(join(folder, 'list.csv'), text);
    return timekeeper([
      'generate',
      '--batch',
      join(folder, 'list.csv'),
      '--out-dir',
      join(folder, 'out'),
      '--duration',
      '1s',
      ...flags,
    ]);
  };

  test('makes a file for each row', () => {
    const folder = scratchFolder();
    const { stdout } = run(
      folder,
      Buffer.from('\ufeffName;Start\r\nÉté;01:00:00:00\r\nTwo;02:00:00:00\r\n', 'utf16le'),
      '--json',
    );
    expect(jsonLines(stdout).map(({ timeReference }) => timeReference)).toEqual([172_800_000, 345_600_000]);
    expect(readdirSync(join(folder, 'out')).sort()).toEqual(['Two.wav', 'Été.wav']);
  });

  test('writes nothing if a name leads out of the folder, by a path or by a link', () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'out'));
    writeFileSync(join(folder, 'outside.wav'), 'mine');
    symlinkSync(join(folder, 'outside.wav'), join(folder, 'out', 'link.wav'));
    for (const name of ['../outside.wav', 'link'])
      expect(run(folder, `name,start\nfine,0\n${name},0`, '--force').status).toBe(2);
    expect([readdirSync(join(folder, 'out')), readFileSync(join(folder, 'outside.wav'), 'utf8')]).toEqual([
      ['link.wav'],
      'mine',
    ]);
  });
});

test.each(['calc', 'generate', 'inspect', 'stamp', 'vitc'])('%s --help has an example', (command) => {
  expect(timekeeper([command, '--help']).stdout).toMatch(new RegExp(`Examples?:\n  timekeeper ${command} `));
});
