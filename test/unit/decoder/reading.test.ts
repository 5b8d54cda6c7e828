import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatLabel } from '../../../src/engine/timecode/label.js';
import * as signal from '../../support/ltc-signal.js';

const { clicks, decodeAll, echo, fade, gain, gap, highPass, lowPass, makeTake, music, noise, offset, score, tone } =
  signal;
const { editedEvery, scramble } = signal;

describe('a clean signal', () => {
  it('is read whole and within a microsecond, wherever it starts, at any rate and in either direction', () => {
    const takes = fc.record({
      rate: fc.constantFrom('23.976', '24', '25', '29.97', '29.97df', '30'),
      sampleRateHz: fc.constantFrom(32_000, 44_100, 48_000, 96_000, 192_000),
      speed: fc.constantFrom(1, -1),
      frame: fc.integer({ min: 10, max: 2_000_000 }),
      percent: fc.integer({ min: 1, max: 99 }),
      userBits: fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 2 ** 32 - 1 })),
      sign: fc.constantFrom(1, -1),
    });
    const property = fc.property(takes, ({ frame, percent, userBits, sign, ...rest }) => {
      const from = frame + (percent + 0.013) / 100;
      const take = makeTake({ ...rest, seconds: 0.2, from, userBitsAt: () => userBits, damage: [gain(0, sign)] });
      const { share, wrong, worstUs } = score(take);
      expect([share, wrong]).toEqual([1, []]);
      expect(worstUs).toBeLessThan(1);
    });
    fc.assert(property, { numRuns: 150 });
  });

  it.each<[string, signal.TakeOptions]>([
    ['at 8 kHz', { sampleRateHz: 8000, rate: '30' }],
    ['at a tenth of its speed', { speed: 0.1, seconds: 4 }],
    ['at a tenth of its speed backwards', { speed: -0.1, seconds: 4 }],
    ['at five times its speed', { speed: 5, rate: '30', sampleRateHz: 44_100, seconds: 0.5 }],
    ['at seven times its speed backwards', { speed: -7, seconds: 0.5 }],
    ['across midnight', { rate: '29.97df', from: 2_589_400.5 }],
    ['with new user bits in every frame', { userBitsAt: scramble }],
    ['with user bits that alternate', { userBitsAt: (position) => position % 2 }],
    ['with an edit every three frames', editedEvery(3)],
    ['with edits, backwards', { ...editedEvery(3), speed: -1, seconds: 2.04 }],
    ['with a frame that is held', { countAt: (position) => Math.min(position, 90_020) }],
    ['with every frame sent twice', { countAt: (position) => position >> 1 }],
    ['with labels that count in threes', { countAt: (position) => 3 * position }],
    ['with other user bits in one frame of 20', { userBitsAt: (position) => +(position % 20 === 7) }],
    ['with one stray frame', { countAt: (position) => (position === 90_020 ? 1_234_567 : position) }],
    ['through sudden steps of 5 % in speed', { speed: (t) => (Math.floor(t / 0.33) % 2 ? 1.05 : 1) }],
    ['through a swing from half to twice its speed', { speed: (t) => 1.25 + 0.75 * Math.sin(5 * t) }],
  ])('is read whole %s', (_, options) => {
    expect(score(makeTake(options))).toMatchObject({ share: 1, wrong: [] });
  });

  it.each([1, -1])('is placed alike before and after an edit, though a filter has delayed it, at speed %d', (speed) => {
    const take = makeTake({ ...editedEvery(10), rate: '29.97', speed, damage: [lowPass(5000)] });
    const delays = decodeAll(take.samples).map((frame, i) => frame.startSample - take.frames[i].start);
    expect(delays.length).toBeGreaterThanOrEqual(take.frames.length - 1);
    expect(Math.max(...delays) - Math.min(...delays)).toBeLessThan(0.05);
  });

  it('is read on both sides of a turn', () => {
    const { share, wrong } = score(makeTake({ seconds: 6, speed: (t) => 2 * Math.cos(2 * t) }));
    expect(wrong).toEqual([]);
    expect(share).toBeGreaterThan(0.98);
  });

  it('field rule 5: keeps user bits that look like a date apart from the time', () => {
    const [frame] = decodeAll(makeTake({ from: 180_000.5, userBitsAt: () => 0x0026_1224 }).samples);
    expect([formatLabel(frame, frame.drop), frame.userBits]).toEqual(['02:00:00:01', 0x0026_1224]);
  });

  it('field rule 6: ties each label to the sample where its bit 0 starts, in a recording that starts in mid-frame', () => {
    const [first, second] = decodeAll(makeTake({ from: 90_000.25 }).samples);
    expect(formatLabel(first, false)).toBe('01:00:00:01');
    expect(first.startSample).toBeCloseTo(0.75 * 1920, 1);
    expect(first.endSample).toBeCloseTo(second.startSample, 1);
  });
});

describe('a damaged signal', () => {
  it.each<[string, signal.TakeOptions['damage']]>([
    ['noisy at -48 dBFS', [noise(10), gain(-30)]],
    ['high-passed to spikes', [highPass(4000), noise(30)]],
    ['high-passed until each edge decays', [highPass(1200), noise(30)]],
    ['rounded by a low-pass', [lowPass(1500), lowPass(1500), noise(30)]],
  ])('field rule 1: is read with nothing to adjust when it is %s', (_, damage) => {
    expect(score(makeTake({ damage }))).toMatchObject({ share: 1, wrong: [] });
  });

  it.each<[string, number, signal.TakeOptions]>([
    ['noise at 0 dB', 0.98, { damage: [noise(0)] }],
    ['noise at -3 dB', 0.9, { damage: [noise(-3)] }],
    ['noise at 0 dB, backwards', 0.98, { speed: -1, damage: [noise(0)] }],
    ['noise at 3 dB, with wow', 0.98, { speed: (t) => 1 + 0.02 * Math.sin(9 * t), damage: [noise(3)] }],
    ['noise at 3 dB, with busy user bits', 0.97, { userBitsAt: scramble, damage: [noise(3)] }],
    ['noise at 0 dB, on a held frame', 0.95, { countAt: () => 90_000, userBitsAt: () => 0, damage: [noise(0)] }],
    ['hum 18 dB louder', 0.99, { damage: [tone(60, 18)] }],
    ['a large offset', 0.99, { damage: [offset(0.8)] }],
    ['music as loud', 0.97, { damage: [music(3)] }],
    ['clicks', 0.95, { damage: [clicks(20, 16, 4)] }],
    ['an echo a whole number of bits late', 0.99, { damage: [echo(2, -6)] }],
    ['steps of 30 dB in level', 0.95, { damage: [fade((t) => (Math.floor(t / 0.9) % 2 ? 0.03 : 1))] }],
    ['quiet spikes and hum', 0.99, { damage: [highPass(4000), tone(50, 0), noise(30), gain(-40)] }],
  ])('is read through %s', (_, least, options) => {
    const { share, wrong } = score(makeTake({ seconds: 6, ...editedEvery(60), ...options }));
    expect(wrong).toEqual([]);
    expect(share).toBeGreaterThanOrEqual(least);
  });

  it.each<[string, signal.TakeOptions]>([
    ['noise at -6 dB', { damage: [noise(-6)] }],
    ['noise at -3 dB, with busy user bits', { userBitsAt: scramble, damage: [noise(-3)] }],
    ['clicks that turn edges over', { damage: [clicks(40, 18, 24)] }],
    ['clicks, with busy user bits', { userBitsAt: scramble, damage: [clicks(40, 18, 24)] }],
    ['clicks among spikes', { damage: [highPass(4000), clicks(40, 16, 3), noise(20)] }],
  ])('gives some frames and no wrong one through %s', (_, options) => {
    const { share, wrong } = score(makeTake({ seconds: 30, ...editedEvery(20), ...options }));
    expect(wrong).toEqual([]);
    expect(share).toBeGreaterThan(0.05);
  });

  it('places the frames beside a dropout exactly, and invents none inside it', () => {
    const property = fc.property(fc.nat(1919), fc.integer({ min: 1000, max: 6000 }), (at, length) => {
      const [from, to] = [9600 + at, 9600 + at + length];
      const take = makeTake({ seconds: 0.6, damage: [gap(from / 48_000, to / 48_000)] });
      const read = decodeAll(take.samples);
      const whole = take.frames.filter(({ start, end }) => end < from - 12 || start > to + 12);
      expect(score({ ...take, frames: whole }, read).share).toBe(1);
      expect(score(take, read).wrong).toEqual([]);
      expect(score(take, read).worstUs).toBeLessThan(3);
      expect(read.filter((frame) => frame.endSample > from + 120 && frame.startSample < to - 120)).toEqual([]);
    });
    fc.assert(property, { numRuns: 60 });
  });

  it('has its level and signal-to-noise ratio measured', () => {
    const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
    for (const snrDb of [0, 12, 30]) {
      const frames = decodeAll(makeTake({ damage: [noise(snrDb)] }).samples);
      expect(Math.abs(mean(frames.map((frame) => frame.signalToNoiseDb)) - snrDb)).toBeLessThan(1.5);
    }
    expect(decodeAll(makeTake({ damage: [gain(-12)] }).samples)[5].levelDbfs).toBeCloseTo(-30, 0);
  });
});

describe('sound that is not LTC', () => {
  it.each([
    ['noise', noise(0)],
    ['music', music(6)],
    ['a tone at the pitch of its zeros', tone(1000, 0)],
  ])('gives no frame: %s', (_, sound) => {
    expect(decodeAll(makeTake({ seconds: 10, damage: [gap(0, 10), sound] }).samples)).toEqual([]);
  });
});
