import { expect, test } from 'vitest';
import { jsonLines, timekeeper } from '../support/cli.js';

test('an expression may start with a minus sign', () => {
  const { stdout } = timekeeper(['calc', '-1f', '--rate', '25', '--wrap', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ timecode: '23:59:59:24', frames: 2_159_999 });
});

test('a refusal exits with 2 and prints no result', () => {
  const run = timekeeper(['calc', '00:01:00;00', '--rate', '29.97df', '--json']);
  expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('00:01:00;02') });
});

test('a mistyped command or option gets a suggestion', () => {
  expect(timekeeper(['clac', '1f'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean calc?'),
  });
  expect(timekeeper(['calc', '1f', '--rat', '25']).stderr).toContain('Did you mean --rate?');
});

test('a column from a spreadsheet keeps its rows, and a bad one is named', () => {
  const input = Buffer.from('\ufeffStart\r\n"00:00:01:00"\r\n\r\n2s + 1f;\r\n', 'utf16le');
  const run = timekeeper(['calc', '--format', 'frames'], { input });
  expect(run).toMatchObject({
    status: 2,
    stdout: '\n25f\n\n51f\n',
    stderr: expect.stringContaining('line 1: "Start"'),
  });
  const json = timekeeper(['calc', '-', '--to', '50', '--json'], { input: '1f\n2f' });
  expect([json.status, ...jsonLines(json.stdout).map(({ frames }) => frames)]).toEqual([0, 2, 4]);
});
