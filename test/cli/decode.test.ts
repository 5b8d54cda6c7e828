import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI_PATH, jsonLines, scratchFolder, timekeeper } from '../support/cli.js';
import { gain, gap, makeTake, music } from '../support/ltc-signal.js';
import { needs, noProgram } from '../support/needs.js';
import { wavFile } from '../support/wav-files.js';

const ltc = makeTake({ from: 90_000.25 }).samples;
const programme = makeTake({ damage: [gap(0, 2), music(12)] }).samples;
const FIRST = { timecode: '01:00:00:01', start: expect.closeTo(1440, 1), reverse: false, userBits: '1234abcd' };

function saved(bytes: Buffer | string, name = 'take.wav') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, bytes);
  return path;
}

describe('decode', () => {
  it('prints a JSON line for each frame, from a file or from standard input', () => {
    const run = timekeeper(['decode', saved(wavFile([ltc])), '--json']);
    expect([run.status, run.stderr, jsonLines(run.stdout).length]).toEqual([0, '', 49]);
    expect(jsonLines(run.stdout)[0]).toEqual(FIRST);
    expect(timekeeper(['decode', '-', '--json'], { input: wavFile([ltc]) })).toEqual(run);
  });

  it('field rule 2: reads either channel alone, and finds the one with LTC', () => {
    const file = saved(wavFile([programme, ltc], 's24'));
    const alone = timekeeper(['decode', saved(wavFile([ltc], 's24')), '--json']).stdout;
    expect(timekeeper(['decode', file, '--json']).stdout).toBe(alone);
    expect(timekeeper(['decode', file, '--json', '--channel', '2']).stdout).toBe(alone);
    const other = timekeeper(['decode', file, '--json', '--channel', '1']);
    expect(other).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining('no LTC found on channel 1') });
  });

  it('reports for people', () => {
    const take = makeTake({ rate: '29.97df', from: 107_892.5, damage: [gap(1, 1.1), gain(-24)] });
    const { stdout } = timekeeper(['decode', saved(wavFile([programme, take.samples], 'f32'))]);
    expect(stdout).toMatch(/^Channel +2 of 2\nRate +29\.97df \(measured 29\.9700 fps, \+0\.0 ppm\)$/m);
    expect(stdout).toMatch(/^First +01:00:00;01 at 0:00\.017 \(sample 801\)\nLast +01:00:01;29 /m);
    expect(stdout).toMatch(/^Health +Too quiet: it peaks at -42 dBFS/m);
    expect(stdout).toMatch(/dropout +4 frames missing between 01:00:00;29 and 01:00:01;04$/m);
  });

  it('reads a truncated file as far as it goes, with a warning', () => {
    const run = timekeeper(['decode', saved(wavFile([ltc]).subarray(0, 96_045)), '--json']);
    expect([run.status, jsonLines(run.stdout).length]).toEqual([0, 24]);
    expect(run.stderr).toMatch(/^warning: .* is cut short \(its header promises 2\.00 s\); reading the 1\.00 s.*\n$/);
  });

  it.each<[string, () => string[]]>([
    ['no such file', () => [join(scratchFolder(), 'missing.wav')]],
    ['is empty', () => [saved('')]],
    ['there is no channel 3', () => [saved(wavFile([ltc, ltc])), '--channel', '3']],
    ['needs ffmpeg, which is not installed', () => [saved('fLaC', 'take.flac')]],
  ])('refuses bad input in one line: %s', (words, args) => {
    const run = timekeeper(['decode', ...args()], { env: { PATH: scratchFolder() } });
    expect(run).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(`^error: .*${words}.*\n$`) });
  });
});

describe('decode through ffmpeg', () => {
  needs(noProgram('ffmpeg'));

  function converted(name: string, ...options: string[]) {
    const path = join(scratchFolder(), name);
    execFileSync('ffmpeg', ['-v', 'error', '-i', saved(wavFile([programme, ltc])), ...options, path]);
    return path;
  }

  it.each([
    ['compressed WAV', 'take.wav', ['-c:a', 'pcm_mulaw']],
    ['MP4 with its index at the end', 'take.m4a', ['-c:a', 'alac']],
  ])('reads %s from a file and from standard input', (_, name, options) => {
    const path = converted(name, ...options);
    const run = timekeeper(['decode', path, '--json']);
    expect([run.stderr, jsonLines(run.stdout)[0]]).toEqual(['', FIRST]);
    expect(timekeeper(['decode', '-', '--json'], { input: readFileSync(path) })).toEqual(run);
  });

  it('finds LTC on a second sound track', () => {
    const tracks = ['-filter_complex', 'channelsplit[a][b]', '-map', '[a]', '-map', '[b]', '-c:a', 'pcm_s16le'];
    expect(timekeeper(['decode', converted('camera.mov', ...tracks)]).stdout).toMatch(/^Channel +2 of 2$/m);
  });

  it.each(['-version.flac', 'pipe:0', 'concat:a|b'])('takes %s for the name of a file and nothing else', (name) => {
    const cwd = join(saved(readFileSync(converted('take.flac')), name), '..');
    const run = spawnSync(process.execPath, [CLI_PATH, 'decode', '--json', '--', name], { cwd, encoding: 'utf8' });
    expect(jsonLines(run.stdout)[0]).toEqual(FIRST);
  });

  it('refuses a file that is not audio in one line', () => {
    const run = timekeeper(['decode', saved('Dear all,\nthe show starts at eight.\n')]);
    expect(run).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(/^error: .* is not audio.*\n$/) });
  });
});
