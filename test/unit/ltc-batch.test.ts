import { expect, test } from 'vitest';
import { parseDate } from '../../src/engine/ltc/user-bits.js';
import { readBatch } from '../../src/media/ltc-file/batch.js';
import { layOutLtcFile } from '../../src/media/ltc-file/plan.js';

const outline = (text, defaults?) =>
  readBatch(text, defaults).jobs.map(({ name, plan }) =>
    [name, `${plan.start}`, plan.start.rate.name, plan.seconds, layOutLtcFile(plan.options).format.sampleRate].join(
      ' ',
    ),
  );

test.each([
  'name,start,rate,duration,sample rate\nIntro,01:00:00;00,29.97df,90s,44100\n',
  'Tour 2027\n\nFile Name;Start TC;FPS;Length (s);Sample Rate (Hz)\nIntro.wav;01:00:00;00;29,97 DF;90;44.100\n;;;;\n',
  'song\ttimecode\tframe rate\tdrop frame\tduration (min)\tsample_rate\nIntro\t1:00:00:00\t29.97\tyes\t1,5\t44.1 kHz',
  '[{"name": "Intro", "start": "01:00:00;00", "rate": "29.97df", "duration": "1m 30s", "sampleRate": 44100}]',
  '{"version": 1, "jobs": [{"output": "Intro.wav", "start": "01:00:00:00", "fps": 29.97, "drop_frame": true, "seconds": 90, "sample_rate": "44.1k"}]}',
])('reads %j', (text) => expect(outline(text)).toEqual(['Intro.wav 01:00:00;00 29.97df 90 44100']));

test('options fill in for empty cells, an end gives the duration, and a missing name is made', () => {
  expect(
    outline('name,start,end,rate\na,23:59:59:00,00:00:01:00,\n,01:00:00:00,,24', { rate: 30, duration: '1s' }),
  ).toEqual(['a.wav 23:59:59:00 30 2 48000', 'LTC_01-00-00-00_24fps_1s_48000Hz_16bit.wav 01:00:00:00 24 1 48000']);
});

test('a column that is no setting is named', () => {
  expect(readBatch('start,duration,rtae\n0,1s,30').warnings).toEqual([expect.stringContaining('"rtae"')]);
});

test.each(['../a', '/tmp/a', 'a/../../b', '..\\a', 'C:a', '..', 'nul', 'a\u0007', 'a'.repeat(300)])(
  'the name %j is refused',
  (name) => {
    expect(() => readBatch(JSON.stringify([{ name, start: 0, duration: '1s' }]))).toThrow(/item 1: the name/);
  },
);

test.each([
  ['name,start,duration\nA,0,1s\na.WAV,0,1s', /line 3: "a.WAV" is also the file of line 2/],
  ['start,rate,duration\n00:01:00;00,29.97df,1s\n0,25,60', /line 2: .*00:01:00;02.*\nline 3: "60" has no unit/],
  ['start,duration\n01:00:00,1s', /seconds or in frames/],
  ['start,duration,date\n0,1s,01/02/2026', /YYYY-MM-DD/],
  ['start,duration,rate\n0,1s,29,97', /more cells/],
  ['name,duration\na,1s', /no start/],
  ['a,b\n1,2', /no header/],
  ['start,duration', /no files/],
  ['[{"start": }]', /not valid JSON/],
  ['[{}, 3]', /item 2 is not an object/],
  ['[{"start": {}}]', /text or a number/],
])('%j is refused', (text, message) => expect(() => readBatch(text)).toThrow(message));

test.each([
  '2027-01-13',
  '13/01/2027',
  '1/13/2027',
  '13.01.2027',
  '13 Jan 2027',
  'January 13, 2027',
  '46400',
  '２０２７-01-13',
])('the date %s is clear', (date) => {
  const { jobs } = readBatch(
    `\`\`\`json\n// Tour\n[{"name": "a,]", "start": 0, "duration": "1s", "date": "${date}",},]\n\`\`\``,
  );
  expect(jobs).toMatchObject([{ name: 'a,].wav' }]);
  expect(parseDate(jobs[0].plan.options.date)).toMatchObject({ year: 2027, month: 1, day: 13 });
});
