import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LtcDecoder } from '../../../src/engine/ltc/decoder.js';
import { LtcEncoder } from '../../../src/engine/ltc/encoder.js';
import type { LtcFrame } from '../../../src/engine/ltc/frame.js';
import { emptyWord, groupFlagsOf, unpackWord } from '../../../src/engine/ltc/word.js';
import { WordBuilder } from '../../../src/engine/ltc/word-builder.js';
import { WIRE_RATE_NAMES } from '../../../src/engine/sync/rates.js';
import { labelToFrame } from '../../../src/engine/timecode/label.js';
import { framesPerSecond, RATES } from '../../../src/engine/timecode/rate.js';
import { frameOf } from '../../support/studio/player.js';

function play({ rate = RATES[25], speed = 1, sampleRateHz = 48_000, from = 1000.5, frames = 6, block = Infinity }) {
  const words = Object.assign(new WordBuilder(), { rate });
  const encoder = new LtcEncoder(sampleRateHz, (index, bytes) => words.build(index, bytes));
  encoder.amplitude = 0.5;
  encoder.framesPerSample = (speed * framesPerSecond(rate)) / sampleRateHz;
  encoder.locate(from);
  const samples = new Float32Array(Math.ceil(frames / Math.abs(encoder.framesPerSample)));
  for (let at = 0; at < samples.length; at += block) encoder.render(samples, at, Math.min(samples.length, at + block));
  return { samples, sampleOf: (frame: number) => (frame - from) / encoder.framesPerSample };
}

describe('LTC words', () => {
  it.each([
    ['01:37:52:16', '30', 0, 0, '06 01 02 0d 07 03 01 00 fc bf'],
    ['01:37:52:16', '25', 0, 0, '06 01 02 05 07 03 01 08 fc bf'],
    ['00:01:00;02', '29.97df', 0, 0, '02 04 00 00 01 00 00 00 fc bf'],
    ['10:00:00:00', '25', 0x25261224, 4, '40 20 20 10 60 28 50 29 fc bf'],
  ] as const)('%s at %s matches the published bytes', (timecode, name, userBits, flags, hex) => {
    const bytes = new Uint8Array(10);
    Object.assign(new WordBuilder(), { rate: RATES[name], userBits, flags }).build(
      frameOf(timecode, RATES[name]),
      bytes,
    );
    expect(Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ')).toBe(hex);
  });

  it('round-trip, with an even count of zeros', () => {
    const anyWord = [
      fc.constantFrom(...WIRE_RATE_NAMES.map((name) => RATES[name])),
      fc.nat(2_000_000),
      fc.nat(0xffffffff),
      fc.nat(7),
    ] as const;
    fc.assert(
      fc.property(...anyWord, (rate, frame, userBits, flags) => {
        const [bytes, word] = [new Uint8Array(10), emptyWord()];
        Object.assign(new WordBuilder(), { rate, userBits, flags }).build(frame, bytes);
        expect(unpackWord(bytes, word)).toBe(true);
        expect([labelToFrame(word, rate), word.userBits, groupFlagsOf(word.flagBits, rate.base)]).toEqual([
          frame,
          userBits,
          flags,
        ]);
        expect([...bytes].flatMap((byte) => byte.toString(2).match(/1/g) ?? []).length % 2).toBe(0);
      }),
    );
  });
});

describe('the LTC encoder', () => {
  it('opens each frame with a rising edge of 40 µs, at the set level', () => {
    const { samples, sampleOf } = play({ sampleRateHz: 192_000 });
    for (const frame of [1001, 1002, 1003, 1004]) {
      const crossing = (level: number) => {
        let at = Math.round(sampleOf(frame)) - 16;
        while (samples[at + 1] < level) at++;
        return at + (level - samples[at]) / (samples[at + 1] - samples[at]);
      };
      expect(crossing(0)).toBeCloseTo(sampleOf(frame), 1);
      expect((crossing(0.4) - crossing(-0.4)) / 0.192).toBeCloseTo(40, 0);
    }
    expect(Math.max(...samples.subarray(0, 9000))).toBeCloseTo(0.5, 2);
  });

  it('makes the same samples in blocks of any size', () => {
    const whole = play({ rate: RATES['29.97'], frames: 2 }).samples;
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 3000 }), (block) => {
        const { samples } = play({ rate: RATES['29.97'], frames: 2, block });
        expect(Math.max(...samples.map((sample, i) => Math.abs(sample - whole[i])))).toBeLessThan(1e-5);
      }),
      { numRuns: 20 },
    );
  });

  it.each([1, -1, 0.25, 3, -3])('puts edges between samples at speed %d', (speed) => {
    const rate = RATES['23.976'];
    const { samples, sampleOf } = play({ rate, speed, sampleRateHz: 44_100, from: 5000.37 });
    const read: LtcFrame[] = [];
    new LtcDecoder(44_100, (frame) => read.push({ ...frame })).write(samples);
    expect(read).toHaveLength(5);
    for (const frame of read) {
      expect(frame.reverse).toBe(speed < 0);
      expect(Math.abs(frame.startSample - sampleOf(labelToFrame(frame, rate) + (speed < 0 ? 1 : 0)))).toBeLessThan(
        0.05,
      );
    }
  });
});
