import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calculate, summarise } from '../../src/engine/calc/calculate.js';
import { InputError } from '../../src/engine/errors.js';

test.each([
  ['1s + 2s * 3', {}, 175],
  ['( 1s + 2s ) * 3', {}, 225],
  ['10f - 3f - 2f', {}, 5],
  ['2 * 1s', {}, 50],
  ['1s + 2 * 1s', {}, 75],
  ['1000 * 2', {}, 500],
  ['1000f * 1001/1000', {}, 1001],
  ['1s * -2', {}, -50],
  ['1s * (2)', {}, 50],
  ['-(1s + 1f) + 1s', {}, -1],
  ['-7f / 2', {}, -4],
  ['-7f % 2', {}, 1],
  ['7f / 2', { round: 'ceil' }, 4],
  ['1+00 + 1+00', { film: 32 }, 64],
  ['1h 1f - 1h', {}, 1],
  ['20ms + 20ms', {}, 2],
  ['1f@1 + 400ms', {}, 25],
  ['96samples', { sampleRate: 96 }, 25],
  ['1s', { rate: 24, speed: 25 }, 25],
  ['-1f', { to: 50, wrap: true }, 4_319_998],
  ['b.0020.exr - a.0005.exr + 1s', { as: 'file' }, 40],
  ['Reel 1 - take (2)@2x.0007.exr', { as: 'file' }, 7],
])('%s with %j is frame %i', (expression, options, frames) =>
  expect(calculate(expression, options).frames).toBe(frames),
);

test.each([
  ['1s * 1s', /multiply by the time/],
  ['1s / 1f', /divide by the time/],
  ['1s % 0', /zero/],
  ['1s+1f', /space on each side/],
  ['(1s', /never closed/],
  ['1s)', /no "\("/],
  ['1s +', /missing/],
  ['', /missing/],
  ['1s@25df', /no drop frame/],
  [`${'('.repeat(5000)}1f`, /limit of 200/],
  [`1f${' * 1000'.repeat(9)}`, /limit of 10\^15/],
  ['1f + '.repeat(30_000), /limit of 100000/],
])('refusal %#', (expression, message) => expect(() => calculate(expression)).toThrow(message));

test('converting and rebasing at once is refused', () => {
  expect(() => calculate('1f', { to: 24, rebase: 30 })).toThrow(/not both/);
});

test('the summary describes the final frame', () => {
  expect(summarise(calculate('-01:00:00:00', { rate: '23.976' }))).toEqual({
    timecode: '-01:00:00:00',
    rate: '23.976',
    frames: -86400,
    seconds: -3603.6,
    runtime: '-01:00:03.6',
    premiereTicks: '-915372057600000',
    feetFrames: '-5400+00',
    feetFrames16: '-2160+00',
  });
});

test('fuzz: any text gives a time or an InputError', () => {
  const piece = fc.oneof(
    fc.constantFrom(...' + | - | * | / | % |(|)|-|:|;|.|,|+|@|/|f|s|h|ms|ticks|0x|df|00|59|1e9'.split('|')),
    fc.nat(1e9).map(String),
    fc.nat(70).map(String),
    fc.string({ maxLength: 2 }),
  );
  const options = fc.record({
    as: fc.constantFrom(undefined, 'file', 'ms', 'fbx'),
    rate: fc.constantFrom('25', '29.97df', '120', '0.5'),
  });
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 9 }), options, (pieces, chosen) => {
      try {
        return Number.isSafeInteger(summarise(calculate(pieces.join(''), chosen)).frames);
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { numRuns: 10_000 },
  );
});
