import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LtcDecoder, LtcEncoder, planLtcFile, Timecode } from '../../src/index.js';
import { formatBytes } from '../../src/media/byte-size.js';
import { layOutLtcFile } from '../../src/media/ltc-file/plan.js';
import { libltcReader, noLibltc } from '../support/libltc-reader.js';
import { ltcFile } from '../support/ltc-files.js';
import { needs } from '../support/needs.js';

const STANDARD_RATES = ['23.976', '24', '25', '29.97', '29.97df', '30', '30df'];

describe('libltc', () => {
  needs(noLibltc);

  test('reads every frame, the first and last too, at every standard rate and format, across midnight', () => {
    const read = libltcReader();
    const formats = [
      [44100, 16],
      [48000, 24],
      [48000, 16],
      [88200, '32f'],
      [96000, 24],
      [192000, 16],
      [11025, 16],
      [8000, 16],
      [47952, 24],
    ];
    for (const rate of STANDARD_RATES) {
      for (const [sampleRate, bits] of formats) {
        const { plan, channel } = ltcFile({
          start: '23:59:59:10',
          rate,
          duration: '40f',
          sampleRate,
          bits,
          userBits: 'cafe0123',
        });
        const expected = Array.from({ length: 40 }, (_, i) => `${plan.first.next(i).wrap()} cafe0123`);
        const frames = read(channel(), plan.samples / 40);
        expect(
          frames.map(({ label, userBits }) => `${label} ${userBits}`),
          `${rate} ${sampleRate} ${bits}`,
        ).toEqual(expected);
      }
    }
  });

  test('reads the date and zone, which roll at midnight in a pre-roll too', () => {
    const read = libltcReader();
    for (const zone of ['+0100', '-0330', '+0530', '-1100', '+1245', '+1300']) {
      const { channel } = ltcFile({ duration: '1f', preroll: '1f', date: `2027-01-01 ${zone}` });
      expect(read(channel(), 1920).map(({ date }) => date)).toEqual([`26-12-31${zone}`, `27-01-01${zone}`]);
    }
  });

  test.each([
    ['60', 'pairs', 2, [22, 23]],
    ['60', 'duplicated', 4, [22, 22, 23, 23]],
    ['60', 'cycled', 4, [14, 15, 16, 17]],
    ['50', 'pairs', 2, [22, 23]],
    ['120', 'pairs', 1, [11]],
    ['100', 'duplicated', 4, [11, 11, 11, 11]],
    ['72', 'cycled', 4, [20, 21, 22, 23]],
  ])('reads frames 44 to 47 at %s as %s', (rate, highRate, words, numbers) => {
    const { plan, channel } = ltcFile({ start: '01:00:07:44', rate, duration: '4f', highRate, sampleRate: 96000 });
    expect(libltcReader()(channel(), plan.samples / words).map(({ label }) => label)).toEqual(
      numbers.map((n) => `01:00:07:${n}`),
    );
  });
});

test('the pieces that a file is copied from give the samples that the encoder would', () => {
  const options = fc.record({
    rate: fc.constantFrom(...STANDARD_RATES, '18', '59.94'),
    sampleRate: fc.constantFrom(8000, 11025, 22050, 44100, 48000, 96000),
    userBits: fc.nat(0xffff_ffff),
    riseTimeUs: fc.constantFrom(40, 200),
  });
  fc.assert(
    fc.property(options, (chosen) => {
      const samples = ltcFile({ ...chosen, start: '00:00:59:10', duration: '4s', bits: '32f' }).channel();
      const encoder = new LtcEncoder({ ...chosen, start: '00:00:59:10' });
      let [at, worst] = [0, 0];
      while (at < samples.length - 1) {
        for (const sample of encoder.encodeFrame())
          if (at++ < samples.length - 1) worst = Math.max(worst, Math.abs(sample - samples[at - 1]));
      }
      expect(worst).toBeLessThan(1e-3);
    }),
    { numRuns: 12 },
  );
});

test('frames start where they should after minutes at 44100 Hz and 23.976', () => {
  const samples = ltcFile({ rate: '23.976', sampleRate: 44100, duration: '2m' }).channel();
  const decoder = new LtcDecoder({ sampleRate: 44100, rate: '23.976' });
  const skipped = samples.length - 20_000;
  decoder.write(samples.subarray(skipped));
  const errors = [...decoder].map(({ start, timecode }) => Math.abs(skipped + start - timecode.seconds * 44100));
  expect(errors.length).toBeGreaterThan(7);
  expect(Math.max(...errors)).toBeLessThan(0.1);
});

test('the second frame of a pair starts half way through its word', () => {
  const decoder = new LtcDecoder({ rate: 50 });
  decoder.write(ltcFile({ start: '01:00:00:01', rate: 50, duration: '1s' }).channel());
  const { timecode, start } = decoder.read();
  expect([`${timecode}`, Math.round(start)]).toEqual(['01:00:00:02', 960]);
});

test.each([
  ['00:05:00:15', '25', '10s', '00:04:50:15'],
  ['00:00:00:15', '25', '10s', '23:59:50:15'],
  ['00:05:00;15', '29.97df', '10s', '00:04:50;15'],
  ['00:00:00;15', '29.97df', '10s', '23:59:50;15'],
  ['01:00:00:00', '23.976', '1m', '00:59:00:00'],
  ['00:01:10;00', '29.97df', '10s', '00:00:59;29'],
  ['00:01:00;02', '29.97df', '3f', '00:00:59;27'],
  ['00:00:01:00', '25', '500ms', '00:00:00:12'],
])('%s at %s with a pre-roll of %s opens at %s', (start, rate, preroll, first) => {
  const plan = planLtcFile({ start, rate, preroll, duration: '25f' });
  expect([`${plan.first}`, `${plan.last}`]).toEqual([first, `${plan.start.next(24)}`]);
  expect(`${Timecode.fromSamples(layOutLtcFile(plan.options).format.bext.timeReference, 48000, rate)}`).toBe(first);
});

test('the size is known beforehand, and a length under a frame gives one frame', () => {
  const plan = planLtcFile({ start: '01:00:00;00', rate: '29.97df', duration: '60s', bits: 24 });
  expect([plan.samples, formatBytes(plan.bytes), plan.fileName]).toEqual([
    2_880_000,
    '8.64 MB',
    'LTC_01-00-00-00_29.97df_1m_48000Hz_24bit.wav',
  ]);
  const short = ltcFile({ rate: 24, duration: '1ms', sampleRate: 44100, bits: 24 });
  expect([short.plan.samples, short.bytes.length]).toEqual([1838, short.plan.bytes]);
});

test('LTC goes on every channel or on one, at its level', () => {
  const peaks = (options) => {
    const { channel } = ltcFile({ duration: '2f', riseTimeUs: 0, level: -20, ...options });
    return [0, 1].map((index) => Number(Math.max(...channel(index)).toFixed(3)));
  };
  expect([peaks({ channels: 2 }), peaks({ ltcChannel: 2 })]).toEqual([
    [0.1, 0.1],
    [0, 0.1],
  ]);
});

test.each([
  [{ duration: '10' }, /no unit/],
  [{ duration: '1:30' }, /seconds or in frames/],
  [{ duration: '0s' }, /more than zero/],
  [{ duration: '-1s' }, /negative/],
  [{ duration: '999h' }, /7 days/],
  [{ start: '24:00:00:00' }, /within a day/],
  [{ rate: '1000' }, /cannot carry/],
  [{ level: 1 }, /level/],
  [{ sampleRate: 4000 }, /sample rate/],
  [{ bits: 8 }, /sample format/],
  [{ channels: 0 }, /channels/],
  [{ channels: 2, ltcChannel: 3 }, /no channel 3/],
  [{ userBits: 1, date: '2026-01-01' }, /one thing/],
  [{ date: '2026-02-30' }, /calendar/],
])('%j is refused', (options, message) => expect(() => planLtcFile({ duration: '1s', ...options })).toThrow(message));
