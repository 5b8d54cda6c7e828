import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  convertSamples,
  LtcDecoder,
  LtcEncoder,
  MtcDecoder,
  mtcFullFrame,
  mtcQuarterFrames,
  mtcUserBits,
  Timecode,
  TimecodeGenerator,
  videoAlignment,
} from '../../src/index.js';

const hex = (bytes) => Buffer.from(bytes).toString('hex');
const join = (pieces) => Float32Array.from(pieces.flatMap((piece) => [...piece]));
const play = (encoder, count, speed = 1) =>
  join([...Array.from({ length: count }, () => encoder.encodeFrame(speed)), encoder.end()]);

function decode(samples, options = {}) {
  const decoder = new LtcDecoder(options);
  decoder.write(samples);
  decoder.end();
  return [...decoder];
}

describe('LTC', () => {
  test.each([
    [{ start: '01:37:52:16', rate: 30 }, '0601020d07030100fcbf'],
    [{ start: '01:37:52:16', rate: 25 }, '0601020507030108fcbf'],
    [{ start: '01:37:52:16', rate: 25, parity: false }, '0601020507030100fcbf'],
    [{ start: '10:00:00:00', date: '2026-12-24 +0100' }, '4020201060285029fcbf'],
  ])('the word for %j', (options, bytes) => expect(hex(new LtcEncoder(options).word)).toBe(bytes));

  test.each(['u8', 's16', 'u16', 'f32', 'f64'])('%s samples are read in blocks of any size', (format) => {
    const samples = convertSamples(
      play(new LtcEncoder({ start: '10:00:00:00', text: 'Test', clock: true, level: -6 }), 6),
      format,
    );
    const decoder = new LtcDecoder();
    for (let at = 0; at < samples.length; at += 77) decoder.write(samples.subarray(at, at + 77));
    decoder.end();
    const frames = [...decoder];
    expect(frames.map(({ timecode }) => timecode.frames - 900_000)).toEqual([0, 1, 2, 3, 4, 5]);
    expect(frames[2]).toMatchObject({
      text: 'Test',
      clock: true,
      groupFlags: 3,
      groups: [4, 7, 3, 7, 5, 6, 4, 5],
      date: undefined,
    });
    expect(frames[2].start).toBeCloseTo(3840, 0);
    expect(Math.abs(frames[2].level + 6)).toBeLessThan(1);
    expect([...frames[2].bitSamples].map(Math.round)).toEqual(Array(80).fill(24));
  });

  test.each([-1, -0.5, 0.25, 2.3])('plays at speed %d, and the date rolls at midnight', (speed) => {
    const [start, date] = speed > 0 ? ['23:59:59:22', '2026-12-31'] : ['00:00:00:02', '2027-01-01'];
    const frames = decode(play(new LtcEncoder({ start, date }), 6, speed), { rate: 25 });
    const days = [31, 31, 31, 1, 1, 1];
    expect(frames.map((frame) => frame.date.day)).toEqual(speed > 0 ? days : days.toReversed());
    expect(
      frames.every(
        ({ reverse, start, end }) => reverse === speed < 0 && Math.abs(end - start - 1920 / Math.abs(speed)) < 1,
      ),
    ).toBe(true);
  });

  test('ten bytes are the samples of a frame, with or without parity', () => {
    fc.assert(
      fc.property(fc.boolean(), fc.nat(0xffff_ffff), fc.constantFrom(1, -1, 0.7, 3), (parity, userBits, speed) => {
        const options = { rate: '29.97df', sampleRate: 44100, parity, userBits };
        const encoder = new LtcEncoder(options);
        const byBytes = join([...Array.from({ length: 40 }, () => encoder.encodeByte(speed)), encoder.end()]);
        const byFrames = play(new LtcEncoder(options), 4, speed);
        expect(byBytes.length).toBe(byFrames.length);
        expect(Math.max(...byBytes.map((sample, i) => Math.abs(sample - byFrames[i])))).toBeLessThan(1e-3);
        const halfBit = 1471.47 / 160 / Math.abs(speed);
        const signAt = (cell) => Math.sign(byFrames[Math.round((cell + 0.5) * halfBit)]);
        const opensWithEdge = Array.from({ length: 320 }, (_, bit) => signAt(2 * bit + 1) === -signAt(2 * bit + 2));
        expect(opensWithEdge).not.toContain(false);
        const sent = Array.from({ length: 80 }, (_, bit) => Number(signAt(2 * bit) !== signAt(2 * bit + 1)));
        const word = [...new LtcEncoder(options).word].flatMap((byte) =>
          [0, 1, 2, 3, 4, 5, 6, 7].map((i) => (byte >> i) & 1),
        );
        expect(speed > 0 ? sent : sent.reverse()).toEqual(word);
      }),
      { numRuns: 20 },
    );
  });

  test('a raw word replaces one frame; the rate changes in place; reset goes back', () => {
    const encoder = new LtcEncoder({ start: '01:00:00:00' });
    const first = encoder.encodeFrame();
    encoder.word = Buffer.from('0601020507030100fcbf', 'hex');
    expect(hex(encoder.word)).toBe('0601020507030108fcbf');
    encoder.encodeFrame();
    encoder.configure({ rate: 30, userBits: 5 });
    expect([`${encoder.timecode}`, encoder.word[0], encoder.encodeFrame().length]).toEqual(['01:00:00:02', 0x52, 1600]);
    encoder.reset();
    expect(encoder.encodeFrame()).toEqual(first);
  });

  test.each([
    [40, 30, 50],
    [0, 0, 3],
  ])('a rise time of %i µs measures from %i to %i', (riseTimeUs, least, most) => {
    const samples = new LtcEncoder({ sampleRate: 768_000, level: 0, riseTimeUs }).encodeFrame();
    const risingUs = samples.subarray(284, 484).filter((sample) => Math.abs(sample) < 0.8).length / 0.768;
    expect(risingUs >= least && risingUs <= most).toBe(true);
  });

  test('a full queue drops its oldest frames and counts them', () => {
    const decoder = new LtcDecoder({ queueSize: 2 });
    decoder.write(play(new LtcEncoder(), 6));
    decoder.end();
    expect([decoder.length, decoder.dropped, decoder.read().label]).toEqual([2, 4, '00:00:00:04']);
  });

  test('video alignment', () => {
    expect([videoAlignment('525/60', '29.97'), videoAlignment('625/50', 25), videoAlignment('film', 24)]).toEqual([
      12, 3, 0,
    ]);
  });
});

describe('the generator', () => {
  const take = (generator, count) => Array.from({ length: count }, () => generator.next().frames);

  test('runs, stops, skips and wraps', () => {
    const generator = new TimecodeGenerator('23:59:59:24');
    expect(take(generator, 2)).toEqual([2_159_999, 0]);
    generator.stop();
    generator.skip(-3);
    expect([generator.running, ...take(generator, 2)]).toEqual([false, 2_159_998, 2_159_998]);
    generator.seek(Timecode.parse('00:00:59;29', '29.97df'));
    generator.start();
    generator.next();
    expect(`${generator.peek()}`).toBe('00:01:00;02');
    generator.reset();
    expect(`${generator.peek()}`).toBe('23:59:59:24');
  });

  test('holds, cues and follows', () => {
    const generator = new TimecodeGenerator('10f');
    generator.next();
    generator.hold = true;
    expect(take(generator, 2)).toEqual([11, 11]);
    Object.assign(generator, { hold: false, cue: true });
    expect(take(generator, 2)).toEqual([10, 10]);
    generator.cue = false;
    expect(take(generator, 2)).toEqual([10, 11]);
    generator.cuePulse();
    expect(take(generator, 2)).toEqual([10, 11]);
    generator.follow(() => Timecode.fromFrames(101, 50));
    expect(take(generator, 2)).toEqual([50, 50]);
    generator.follow();
    expect(take(generator, 2)).toEqual([51, 52]);
  });
});

describe('MTC', () => {
  const time = Timecode.parse('01:37:52:16', 30);

  test('messages', () => {
    expect(mtcQuarterFrames(time).map(hex).join('')).toBe('f100f111f124f133f145f152f161f176');
    expect(hex(mtcFullFrame(time))).toBe('f07f7f010161253410f7');
    expect(hex(mtcFullFrame(time.convert(60).next()))).toBe('f07f7f010161253410f7');
    expect(hex(mtcUserBits(0x12345678))).toBe('f07f7f0102080706050403020100f7');
    expect(() => mtcFullFrame(time.rebase(18))).toThrow(/cannot carry/);
  });

  test('the decoder gives each quarter frame, at the rate that it was told', () => {
    const decoder = new MtcDecoder({ rate: '29.97' });
    expect(decoder.write(mtcFullFrame(time))).toEqual([{ kind: 'located', timecode: time.rebase('29.97') }]);
    const events = mtcQuarterFrames(time).flatMap((message) => decoder.write(message));
    expect(events.map(({ timecode }) => timecode.exactFrames.subtract(time.frames).toNumber() * 4)).toEqual([
      0, 1, 2, 3, 4, 5, 6, 7,
    ]);
    expect(decoder.write([0xf0, 0x7f, 0x7f, 0x06, 0x01, 0xf7])).toEqual([{ kind: 'mmc-stop' }]);
  });
});
