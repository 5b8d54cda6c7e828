import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines, scratchFolder, timekeeper } from '../support/cli.js';
import { meter, midiFile, offset, tempo } from '../support/midi-files.js';

const SHEET = 'Time,Name,Dept\n2.5,Late,LX\nsoon,Lost,LX\n1,Early\u001b[2J,Sound\n';

test('cues lists in time order, and names the row that it left out', () => {
  const { status, stdout, stderr } = timekeeper(['cues', '-', '--rate', '30', '--json'], { input: SHEET });
  expect([status, jsonLines(stdout).map(({ timecode }) => timecode)]).toEqual([0, ['00:00:01:00', '00:00:02:15']]);
  expect(stderr).toMatch(/line 3: "soon" is not a time/);
  expect(timekeeper(['cues', '-', '--department', 'sound'], { input: SHEET }).stdout).toMatch(
    /Early \[2J\n\nSpreadsheet: 1 cue at 25 fps/,
  );
});

test('cues writes a show that it reads back, and a failed import leaves the file as it was', () => {
  const out = join(scratchFolder(), 'show.json');
  expect(timekeeper(['cues', '-', '--out', out], { input: SHEET }).status).toBe(0);
  const saved = readFileSync(out, 'utf8');
  expect(timekeeper(['cues', '-', '--out', out, '--force', '--strict'], { input: SHEET }).status).toBe(2);
  expect(timekeeper(['cues', '-', '--out', out, '--force'], { input: 'time,name\n' }).status).toBe(1);
  expect(timekeeper(['cues', out, '--out', out, '--force']).stderr).toContain('is also the input');
  expect(readFileSync(out, 'utf8')).toBe(saved);
  expect(jsonLines(timekeeper(['cues', out, '--json']).stdout)[1]).toEqual({
    timecode: '00:00:02:12',
    name: 'Late',
    department: 'LX',
  });
});

test('cues refuses a file past the limit', () => {
  const path = join(scratchFolder(), 'huge.csv');
  writeFileSync(path, '');
  truncateSync(path, 2 ** 32);
  expect(timekeeper(['cues', path])).toMatchObject({ status: 2, stderr: expect.stringMatching(/limit of 32 MiB/) });
});

test('tempo converts each way, with the SMPTE offset only in the timecode', () => {
  const input = midiFile([[offset(25, 1), tempo(0, 96), meter(0, 3, 4)]]);
  const ask = (...args: string[]) => jsonLines(timekeeper(['tempo', '-', '--json', ...args], { input }).stdout)[0];
  expect(ask('--at', '5:1:0')).toEqual({
    position: '5:1:0',
    seconds: 7.5,
    timecode: '01:00:07:12',
    rate: '25',
    bpm: 96,
    meter: '3/4',
  });
  expect(ask('--timecode', '01:00:15:00', '--rate', '30')).toMatchObject({ position: '9:1:0', seconds: 15 });
  expect(timekeeper(['tempo', '-', '--at', '1:0'], { input }).status).toBe(2);
  expect(timekeeper(['tempo', '-'], { input: 'text' }).stderr).toMatch(/not a Standard MIDI File/);
});

test('replay plays a cue sheet at the rate that runs, unless it is disarmed', () => {
  const folder = scratchFolder();
  const [show, out] = [join(folder, 'show.csv'), join(folder, 'midi.jsonl')];
  writeFileSync(show, 'Timecode,Name,Actions\n01:00:00:00,Top,note 1 1 1\n01:00:00:15,Half,note 1 2 1\n');
  const settings = ['mode=generate', 'generate.start=01:00:00:00', 'output.rate=30'];
  const run = (...more: string[]) => {
    const sets = [...settings, ...more].flatMap((setting) => ['--set', setting]);
    const { stdout } = timekeeper(['replay', '--show', show, '--duration', '1s', '--midi-out', out, ...sets]);
    return { stdout, notes: jsonLines(readFileSync(out, 'utf8')).filter(({ bytes }) => bytes[0] === 0x90) };
  };
  const { stdout, notes } = run();
  expect(stdout).toMatch(/01:00:00:15 +Cue Half: midi 90 02 01/);
  expect(notes[1].t - notes[0].t).toBeCloseTo(0.5, 3);
  expect(run('cues.armOnBoot=false').notes).toEqual([]);
});
