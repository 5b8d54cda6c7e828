import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Timecode } from '../../src/index.js';
import { CLI_PATH, jsonLines, scratchFolder, timekeeper } from '../support/cli.js';
import { needs, noProgram } from '../support/needs.js';

const labels = (start, rate, count) =>
  Array.from({ length: count }, (_, i) => `${Timecode.parse(start, rate).next(i).wrap()}`);
const ffmpeg = (args, input?) => execFileSync('ffmpeg', ['-v', 'error', ...args], { input, maxBuffer: 2 ** 27 });

function readvitc(input, filters = '') {
  const printed = ffmpeg([...input, '-vf', `${filters}readvitc,metadata=print:file=-`, '-f', 'null', '-']).toString();
  return [...printed.matchAll(/tc_str=(\S+)/g)].map(([, label]) => label);
}

describe("ffmpeg's readvitc", () => {
  needs(noProgram('ffmpeg'));

  test.each([
    ['25', '23:59:59:20', '--interlaced'],
    ['29.97df', '00:00:59;25', '--interlaced'],
    ['24', '14:59:59:19', '--pixel-format=yuv420p'],
    ['30', '09:59:59:25', '--size=1920x1080'],
  ])('reads every frame at %s from %s with %s', (rate, start, flag) => {
    const path = join(scratchFolder(), 'out.y4m');
    timekeeper(['vitc', path, '--start', start, '--rate', rate, '--duration', '10f', '--user-bits', 'ffff00a5', flag]);
    expect(readvitc(['-i', path])).toEqual(labels(start, rate, 10));
  });

  test('reads bare 90x2 lines once they have margins', () => {
    const path = join(scratchFolder(), 'out.raw');
    timekeeper(['vitc', path, '--duration', '30f']);
    const input = ['-f', 'rawvideo', '-pix_fmt', 'gray', '-s', '90x2', '-i', path];
    expect(readvitc(input, 'pad=96:2:3:0,scale=768:4:flags=neighbor,')).toEqual(labels('0', 25, 30));
  });

  test('reads video that was stamped in a pipe, as we do, and the picture is kept', () => {
    const video = ffmpeg([
      '-f',
      'lavfi',
      '-i',
      'testsrc=s=720x480:r=30000/1001',
      '-frames:v',
      '6',
      '-pix_fmt',
      'yuv422p',
      '-f',
      'yuv4mpegpipe',
      '-',
    ]);
    const args = [CLI_PATH, 'vitc', '-', '--input', '-', '--start', '00:00:59;27'];
    const stamped = spawnSync(process.execPath, args, { input: video, maxBuffer: 2 ** 27 }).stdout;
    const below = video.indexOf('FRAME\n') + 6 + 2 * 720;
    expect([stamped.length, stamped.compare(video, below, below + 478 * 720, below, below + 478 * 720)]).toEqual([
      video.length,
      0,
    ]);
    const path = join(scratchFolder(), 'out.mov');
    ffmpeg(['-i', '-', '-c:v', 'mjpeg', '-q:v', '3', path], stamped);
    const expected = labels('00:00:59;27', '29.97df', 6);
    expect(readvitc(['-i', path])).toEqual(expected);
    expect(jsonLines(timekeeper(['vitc', '--read', path, '--json']).stdout).map(({ timecode }) => timecode)).toEqual(
      expected,
    );
  });
});

test('events and user bits are read back, from the standard line', () => {
  const path = join(scratchFolder(), 'out.y4m');
  const events = ['--event', '1f user-bits=12345678', '--event', '2f jump=10:00:00:00'];
  expect(timekeeper(['vitc', path, '--duration', '3f', ...events]).stdout).toContain('3 frames at 25, 720x608');
  expect(jsonLines(timekeeper(['vitc', '--read', path, '--json']).stdout)).toMatchObject([
    { timecode: '00:00:00:00', userBits: '00000000', row: 24 },
    { timecode: '00:00:00:01', userBits: '12345678' },
    { timecode: '10:00:00:00' },
  ]);
});

test('bad input leaves no file, and video without VITC exits with 1', () => {
  const folder = scratchFolder();
  const [blank, out] = [join(folder, 'blank.y4m'), join(folder, 'out.y4m')];
  writeFileSync(blank, `YUV4MPEG2 W96 H2 F25:1 Cmono\nFRAME\n${'\0'.repeat(192)}`);
  expect(timekeeper(['vitc', '--read', blank])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no VITC'),
  });
  expect(timekeeper(['vitc', out, '--input', '-'], { input: readFileSync(blank).subarray(0, -1) }).stderr).toContain(
    'cut short',
  );
  expect(timekeeper(['vitc', blank, '--input', blank, '--force']).stderr).toContain('is also the input');
  expect(timekeeper(['vitc', out]).stderr).toContain('needs --duration');
  expect(readdirSync(folder)).toEqual(['blank.y4m']);
});
