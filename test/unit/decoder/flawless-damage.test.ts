// Damage that leaves every edge sharp and on time, so that only the frames around it can give it away.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatLabel } from '../../../src/engine/timecode/label.js';
import { decodeAll, LEVEL, makeTake, score, scramble, type TakeOptions } from '../../support/ltc-signal.js';

const FRAME_SAMPLES = 1920;
const BIT_SAMPLES = 24;
const labelsOf = (samples: Float32Array) => decodeAll(samples).map((frame) => formatLabel(frame, false));

describe('an edit in mid-frame that keeps the bit clock and the frame phase', () => {
  const edits = fc.record({
    from: fc.integer({ min: 20, max: 2_000_000 }),
    to: fc.integer({ min: 20, max: 2_000_000 }),
    bit: fc.nat(79),
    speed: fc.constantFrom(1, -1),
  });

  it.each<[string, (first: number) => TakeOptions]>([
    ['steady user bits', (first) => ({ userBitsAt: () => scramble(first) })],
    ['user bits that change in every frame', () => ({ userBitsAt: scramble })],
    // On a whole second, or the join could by chance be the very frame that leads into the second hold.
    ['a held frame', (first) => ({ countAt: () => first - (first % 25) })],
  ])('gives no label that was on neither tape, with %s', (_, tape) => {
    const property = fc.property(edits, ({ from, to, bit, speed }) => {
      const [before, after] = [from, to].map((first) =>
        makeTake({ from: first + 0.5, seconds: 0.56, speed, ...tape(first) }),
      );
      const cut = 7.5 * FRAME_SAMPLES + (bit + 0.25) * BIT_SAMPLES;
      const sign = Math.sign(before.samples[cut] * after.samples[cut]);
      const read = labelsOf(before.samples.map((sample, i) => (i < cut ? sample : sign * after.samples[i])));
      const sent = [...before.frames.slice(0, 7), ...after.frames.slice(8)].map(({ timecode }) => timecode);
      if (read.length > sent.length)
        expect([before, after].map(({ frames }) => frames[7].timecode)).toContain(read.splice(7, 1)[0]);
      expect(read).toEqual(sent);
    });
    fc.assert(property, { numRuns: 100 });
  });

  it('gives no frame for the join when the signal ends right after it', () => {
    const [before, after] = [90_000, 360_012].map((from) => makeTake({ from, seconds: 0.2 }).samples);
    const cut = 4 * FRAME_SAMPLES + 15.25 * BIT_SAMPLES;
    const sign = Math.sign(before[cut] * after[cut]);
    expect(labelsOf(before.map((sample, i) => (i < cut ? sample : sign * after[i]))).at(-1)).toBe('01:00:00:03');
  });
});

describe('a glitch in a run', () => {
  it('gives no wrong label where a sound card has played a buffer twice', () => {
    const glitches = fc.tuple(fc.nat(2_000_000), fc.nat(FRAME_SAMPLES), fc.constantFrom(48, 96, 240, 480));
    const property = fc.property(glitches, ([frame, offset, length]) => {
      const { samples, frames } = makeTake({ from: frame + 0.5, seconds: 0.4, userBitsAt: () => scramble(frame) });
      const at = 4 * FRAME_SAMPLES + offset;
      const read = labelsOf(samples.copyWithin(at, at - length, at));
      expect(read).toEqual(frames.map(({ timecode }) => timecode).filter((label) => read.includes(label)));
      expect(read.length).toBeGreaterThanOrEqual(frames.length - 2);
    });
    fc.assert(property, { numRuns: 200 });
  });

  it('gives no wrong user bits where the polarity turns over, though they change in every frame', () => {
    const take = makeTake({ seconds: 1, userBitsAt: scramble });
    for (let bit = 0; bit < 64; bit++) {
      const at = take.frames[20].start + (bit + 0.5) * BIT_SAMPLES;
      const { share, wrong } = score({ ...take, samples: take.samples.map((x, i) => (i < at ? x : -x)) });
      expect(wrong).toEqual([]);
      expect(share).toBeGreaterThan(0.9);
    }
  });

  it('does not let a click that turns one edge over hide a change in the user bits', () => {
    for (const edge of [5, 14, 23, 38, 47, 62]) {
      const twoBits = 3 << (4 * (edge >> 3) + (edge & 7) - 5);
      const take = makeTake({ seconds: 0.6, userBitsAt: (position) => (position < 90_008 ? 0 : twoBits >>> 0) });
      const at = Math.round(take.frames[7].start + edge * BIT_SAMPLES);
      const height = -4 * LEVEL * Math.sign(take.samples[at + 6]);
      for (let i = at; i < at + BIT_SAMPLES / 2; i++) take.samples[i] += height;
      expect(score(take).wrong).toEqual([]);
    }
  });
});
