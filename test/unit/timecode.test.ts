import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TimeDisplay } from '../../src/engine/timecode/display.js';
import { Fraction } from '../../src/engine/timecode/fraction.js';
import { packTimecode, unpackTimecode } from '../../src/engine/timecode/packing.js';
import { TimecodeRange } from '../../src/engine/timecode/range.js';
import { parseRate, RATES, snapRate, toRate } from '../../src/engine/timecode/rate.js';
import { Timecode } from '../../src/engine/timecode/timecode.js';

const tc = Timecode.parse;
const anyRate = fc.constantFrom(...Object.values(RATES), parseRate('18'), parseRate('12.5'));
const anyTime = fc.tuple(fc.integer({ min: -3e6, max: 3e6 }), anyRate).map(([n, rate]) => Timecode.fromFrames(n, rate));

describe('rates', () => {
  test.each([
    ['23.98', '23.976'],
    ['24000/1001', '23.976'],
    ['25.000', '25'],
    ['29,97', '29.97'],
    ['29.97 DF', '29.97df'],
    ['29.97 NDF', '29.97'],
    ['30000/1001df', '29.97df'],
    ['59.94 fps drop frame', '59.94df'],
    ['25 fps', '25'],
  ])('%s is %s', (text, name) => expect(parseRate(text)).toBe(RATES[name]));

  test('any other positive number is exact and counts to the nearest whole', () => {
    expect(parseRate('18')).toMatchObject({ numerator: 18, denominator: 1, base: 18, drop: false });
    expect(parseRate('12.5')).toMatchObject({ numerator: 25, denominator: 2, base: 13 });
    expect(parseRate('2997/100')).toMatchObject({ numerator: 2997, denominator: 100, base: 30 });
  });

  test.each(['25df', '23.976df', '60df', '0', '-25', '1/0', '', 'constructor', '1e3'])('%j is refused', (text) => {
    expect(() => parseRate(text)).toThrow(expect.objectContaining({ name: 'InputError' }));
  });

  test('a measured rate snaps within 0.002', () => {
    expect(snapRate(10_000_000, 333_667)).toBe(RATES['29.97']);
    expect(toRate(24000 / 1001)).toBe(RATES['23.976']);
    expect(snapRate(25.003).name).toBe('25.003');
  });
});

describe('text forms', () => {
  test.each([
    ['short', '01:02:03', '00:01:02:03'],
    ['days', '1:02:00:00:00', '26:00:00:00'],
    ['digits', '00001000', '00:00:10:00'],
    ['at24', '00:00:01+00', '00:00:01:00'],
    ['bcd', '0x01234515', '01:23:45:15'],
    ['frames', '86400f', '00:57:36:00'],
    ['feet', '5400+00', '00:57:36:00'],
    ['runtime', '00:00:10.96', '00:00:10:24'],
    ['srt', '00:00:10,960', '00:00:10:24'],
    ['cinecanvas', '00:00:10:240', '00:00:10:24'],
    ['seconds', '1.52s', '00:00:01:13'],
    ['milliseconds', '1520ms', '00:00:01:13'],
    ['units', '10h 20m 10s 1f', '10:20:10:01'],
    ['ticks', '254016000000ticks', '00:00:01:00'],
    ['samples', '48000samples', '00:00:01:00'],
    ['timecode', '-999:59:59:24', '-999:59:59:24'],
  ])('%s: %s is %s', (form, text, label) => {
    expect(`${tc(text)}`).toBe(label);
    expect(tc(label).format(form)).toBe(text);
  });

  test('forms that need naming', () => {
    expect(tc('v2/shot_03.0086400.exr', 24, { as: 'file' }).frames).toBe(86400);
    expect(tc('C:\\reel2\\a_12.mp4', 24, { as: 'file' }).frames).toBe(12);
    expect(tc('12f').format('file', { pattern: 'shot#2.####.exr' })).toBe('shot#2.0012.exr');
    expect(`${tc('00:00:10:960', 25, { as: 'ms' })}`).toBe('00:00:10:24');
    const fbx = ['2', '2:03', '1:02:03.04'].map((text) => `${tc(text, 25, { as: 'fbx' })}`);
    expect(fbx).toEqual(['00:02:00:00', '00:02:03:00', '01:02:03:04']);
  });

  test('every form reads back as the frame that printed it', () => {
    const forms = [
      'timecode',
      'short',
      'days',
      'frames',
      'feet',
      'runtime',
      'srt',
      'seconds',
      'milliseconds',
      'units',
      'ticks',
      'samples',
      'file',
      'ms',
      'fbx',
    ];
    fc.assert(
      fc.property(anyTime, fc.constantFrom(...forms), (time, form) => {
        const as = ['file', 'ms', 'fbx'].includes(form) ? form : undefined;
        expect(tc(time.format(form), time.rate, { as }).frames).toBe(time.frames);
      }),
      { numRuns: 3000 },
    );
  });

  test.each([
    '00:00:60:00',
    '6000',
    '00:00:00:25',
    '00:00:01;00',
    '1+16',
    '123456789',
    '1000:00:00:00',
    '61:00.0',
    '0x0a',
    '1.5',
    '',
    '--1f',
    '1f x',
  ])('%j is refused', (text) => expect(Timecode.tryParse(text)).toBeUndefined());

  test('an impossible label is refused with the nearest valid one', () => {
    expect(() => tc('00:01:00;00', '29.97df')).toThrow(/nearest valid label is 00:01:00;02/);
    expect(() => tc('00:00:00:25')).toThrow(/nearest valid label is 00:00:00:24/);
  });
});

describe('arithmetic', () => {
  test.each([
    ['nearest', 3, -3],
    ['floor', 2, -3],
    ['ceil', 3, -2],
    ['away', 3, -3],
  ])('%s rounds 2.5 to %i and −2.5 to %i', (round, up, down) => {
    expect([2.5, -2.5].map((frames) => Timecode.fromFrames(frames, 25, { round }).frames)).toEqual([up, down]);
  });

  test('a number means the decimal that it prints as', () => {
    expect(Timecode.fromSeconds(1.16, 25, { round: 'floor' }).frames).toBe(29);
    expect(`${Fraction.from(1e-7)}`).toBe('1/10000000');
    expect(() => Timecode.fromSeconds(Number.NaN)).toThrow(/not a number/);
  });

  test('subframes', () => {
    const time = Timecode.fromFrames(10.75, 25, { round: 'off' });
    expect(time.parts).toMatchObject({ frames: 10, field: 1, residual: 25 });
    expect(time.format('fbx', { from: 'frames', to: 'residual' })).toBe('10.1.25');
    expect(Timecode.fromParts(time.parts).equals(time)).toBe(true);
    expect(`${Timecode.fromParts({ seconds: 83 })}`).toBe('00:01:23:00');
    expect(Timecode.fromParts({ minutes: 1, frames: 2 }, '29.97df').frames).toBe(1800);
  });

  test('convert, rebase, speed, wrap and hold', () => {
    const hour = tc('01:00:00:00', '23.976');
    expect([hour.convert(25), hour.rebase(25), tc('-1f').wrap()].join()).toBe('01:00:03:15,00:57:36:00,23:59:59:24');
    expect(tc('01:00:00:00', 30).atSpeed('29.97').seconds).toBe(3603.6);
    expect(tc('1.4s').hold(2).seconds).toBe(1);
  });

  test('comparison is by real time', () => {
    expect(tc('01:00:00:00', '23.976').isAfter(tc('01:00:00:00', 24))).toBe(true);
    expect(tc('01:00:00:12', '23.976').equals(tc('01:00:00:24', '47.95'))).toBe(true);
    expect([tc('3f'), tc('1f'), tc('3f', 50)].sort(Timecode.compare).map((time) => time.seconds)).toEqual([
      0.04, 0.06, 0.12,
    ]);
    expect([Timecode.min(tc('3f'), '2f'), Timecode.max(tc('3f'), '2f')].map((time) => time.frames)).toEqual([2, 3]);
    expect(['00:00:59;29', '00:01:00;02'].map((text) => tc('00:01:00;02', '29.97df').isAdjacent(text))).toEqual([
      true,
      false,
    ]);
  });

  test('divrem puts back together, and subtraction undoes addition', () => {
    fc.assert(
      fc.property(anyTime, fc.integer({ min: 1, max: 5000 }), (time, n) => {
        const { quotient, remainder } = time.divrem(n);
        expect(quotient.multiply(n).add(remainder).frames).toBe(time.frames);
        expect(remainder.frames >= 0 && remainder.frames < n).toBe(true);
        expect(time.countOf(`${n}f`)).toBe(quotient.frames);
        expect(time.add(`${n}f`).subtract(`${n}f`).equals(time)).toBe(true);
      }),
    );
    expect(() => tc('1f').divide(0)).toThrow(/zero/);
  });
});

test('a range includes its start and excludes its end', () => {
  const range = new TimecodeRange(tc('00:00:59;28', '29.97df'), '00:01:00;03');
  expect([...range].join()).toBe('00:00:59;28,00:00:59;29,00:01:00;02');
  expect([range.length.frames, range.contains(range.start), range.contains(range.end)]).toEqual([3, true, false]);
  expect(range.overlaps(TimecodeRange.ofLength(range.end, '1s'))).toBe(false);
  expect(`${range.intersection(TimecodeRange.ofLength(range.start.next(), '1s'))}`).toBe('00:00:59;29 - 00:01:00;03');
  expect(() => new TimecodeRange(range.end, range.start)).toThrow(/before its start/);
});

test('a position rounds down and takes the start offset; a duration rounds away', () => {
  const display = new TimeDisplay({ rate: 25, start: '01:00:00:00' });
  expect([display.formatPosition(1.01), display.formatDuration(1.01), display.formatDuration(-1.01)]).toEqual([
    '01:00:01:00',
    '00:00:01:01',
    '-00:00:01:01',
  ]);
  expect(new TimeDisplay().formatPosition(1.5)).toBe('00:00:01:15');
  expect(new TimeDisplay({ rate: 24, form: 'feet' }).formatPosition(1)).toBe('1+08');
  expect([`${display.positionOfFrame(100, 50)}`, display.secondsAt('01:00:02:00')]).toEqual(['01:00:02:00', 2]);
});

test('the three packings place and lose their flags', () => {
  const time = tc('01:23:45;15', '29.97df');
  const packings = ['tv60', 'tv50', 'film24'];
  expect(packings.map((packing) => packTimecode(time, { fieldPhase: true }, packing))).toEqual([
    0x0123c555, 0x81234515, 0x0123c515,
  ]);
  expect([1, 2, 4].map((groupFlags) => packTimecode(tc('0f'), { groupFlags }, 'tv50'))).toEqual([
    2 ** 15,
    2 ** 30,
    2 ** 23,
  ]);
  const flags = { colourFrame: true, fieldPhase: false, groupFlags: 5 };
  expect(unpackTimecode(packTimecode(time, flags), '29.97')).toEqual({ ...flags, timecode: time });
  expect(() => packTimecode(tc('24:00:00:00'))).toThrow(/cannot be packed/);
  expect(() => unpackTimecode(0x0a, 25)).toThrow(/not a packed/);
});

test('a bare number from plain JavaScript is refused as a time, and taken as a rate', () => {
  expect(() => Timecode.parse('01:00:00:00').add(12)).toThrow(/"12" is not text or a Timecode/);
  expect(parseRate(25).name).toBe('25');
});
