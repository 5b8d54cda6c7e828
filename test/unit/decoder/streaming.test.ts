import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LtcDecoder } from '../../../src/engine/ltc/decoder.js';
import type { LtcFrame } from '../../../src/engine/ltc/frame.js';
import { decodeAll, gap, makeTake, music, noise, score, type TakeOptions, tone } from '../../support/ltc-signal.js';

/** A decoder that notes how many samples it had been given when each frame came out. */
function listener() {
  const frames: (LtcFrame & { heardAt: number })[] = [];
  let written = 0;
  const decoder = new LtcDecoder(48_000, (frame) => frames.push({ ...frame, heardAt: written }));
  const play = (samples: Float32Array, blockSamples = 16) => {
    for (let at = 0; at < samples.length; at += blockSamples) {
      const block = samples.subarray(at, at + blockSamples);
      written += block.length;
      decoder.write(block);
    }
  };
  return { decoder, frames, play };
}

describe('the decoder as a stream', () => {
  it.each([-2, 40])('gives exactly the same frames however the samples are cut into blocks, at %d dB', (snrDb) => {
    const { samples } = makeTake({ seconds: 1, damage: [gap(0.4, 0.5), noise(snrDb)] });
    const whole = decodeAll(samples);
    expect(whole.length).toBeGreaterThan(15);
    const blockSizes = fc.oneof(fc.integer({ min: 1, max: 70 }), fc.integer({ min: 70, max: 20_000 }));
    const property = fc.property(blockSizes, (size) => void expect(decodeAll(samples, 48_000, size)).toEqual(whole));
    fc.assert(property, { numRuns: 20 });
  });

  it.each<[string, TakeOptions]>([
    ['in hum and noise', { damage: [tone(50, 0), noise(6)] }],
    ['backwards in hum and noise', { speed: -1, damage: [tone(50, 0), noise(6)] }],
    ['as a clean signal changes speed', { speed: (t) => (t < 1.01 ? 1 : 1.02) }],
    ['as a clean signal changes speed backwards', { speed: (t) => (t < 1.01 ? -1 : -0.98) }],
  ])('reports each frame within 2 ms of its end, and the first with the second: %s', (_, options) => {
    const take = makeTake(options);
    const { frames, play } = listener();
    play(take.samples);
    expect(frames[0].startSample).toBeCloseTo(take.frames[0].start, -1);
    expect(Math.max(...frames.slice(1).map((frame) => frame.heardAt - frame.endSample))).toBeLessThanOrEqual(96);
  });

  it.each([
    ['silence', []],
    ['programme sound', [music(6), noise(20)]],
  ])('field rule 3: after a minute of %s, reads from the first whole frame and nothing before', (_, sound) => {
    const sixSeconds = makeTake({ seconds: 6, damage: [gap(0, 6), ...sound] }).samples;
    const take = makeTake({ seconds: 0.3 });
    const { frames, play } = listener();
    for (let i = 0; i < 10; i++) play(sixSeconds, 4096);
    expect(frames).toEqual([]);
    play(take.samples);
    expect(frames).toHaveLength(take.frames.length);
    expect(frames[0].startSample - 60 * 48_000).toBeCloseTo(take.frames[0].start, 1);
    expect(frames[0].heardAt).toBeLessThanOrEqual(frames[1].endSample + 96);
  });

  it.each([1, 3])('keeps up with a signal whose every frame needs a close look, at speed %d', (speed) => {
    const take = makeTake({ speed, damage: [music(0), noise(12)], userBitsAt: (position) => position });
    const { frames, play } = listener();
    play(take.samples);
    const lateFrames = frames.map((frame) => (frame.heardAt - frame.endSample) / (frame.endSample - frame.startSample));
    expect(frames.length).toBeGreaterThan(0.9 * take.frames.length);
    expect(Math.max(...lateFrames.slice(10))).toBeLessThan(2.5);
  });

  it('reads the frames that touch both ends of the input, even if there is only one', () => {
    for (const count of [1, 2, 5]) {
      const read = decodeAll(makeTake({ from: 90_000, seconds: count / 25 }).samples);
      expect(read.map(({ frames }) => frames)).toEqual([...Array(count).keys()]);
      expect(read[0].startSample).toBeCloseTo(0, 1);
    }
  });

  it('keeps its count over lost samples, and joins no frame across them', () => {
    const take = makeTake({ seconds: 1 });
    const { decoder, frames, play } = listener();
    play(take.samples.subarray(0, 10_000));
    decoder.skip(3 * 1920);
    play(take.samples.subarray(10_000 + 3 * 1920));
    decoder.end();
    const { wrong, worstUs } = score(take, frames);
    expect([frames.length, wrong]).toEqual([take.frames.length - 4, []]);
    expect(worstUs).toBeLessThan(1);
  });

  it('still places frames to a hundredth of a sample after a year of samples', () => {
    const year = 48_000 * 86_400 * 365;
    const take = makeTake({ seconds: 0.2 });
    const { decoder, frames, play } = listener();
    decoder.skip(year);
    play(take.samples);
    expect(frames[1].startSample - year).toBeCloseTo(take.frames[1].start, 2);
  });

  it('is not wedged by samples that are not sound', () => {
    const take = makeTake({ seconds: 0.3 });
    const extremes = fc.constantFrom(Number.NaN, Infinity, -Infinity, 3e38, 65_000, 1e-44);
    const property = fc.property(fc.array(fc.oneof(extremes, fc.float()), { minLength: 1 }), (values) => {
      const { decoder, frames, play } = listener();
      play(take.samples.subarray(0, 5000));
      play(
        new Float32Array(70_000).map((_, i) => values[i % values.length]),
        256,
      );
      frames.length = 0;
      play(take.samples);
      const moved = frames.map((frame) => ({ ...frame, startSample: frame.startSample - 75_000 }));
      expect(score({ ...take, frames: take.frames.slice(1) }, moved.slice(1 - take.frames.length)).share).toBe(1);
      expect(decoder.peak).toBeCloseTo(0.125, 1);
    });
    fc.assert(property, { numRuns: 25 });
  });

  it('meters sound that has no LTC in it', () => {
    const { decoder, play } = listener();
    play(makeTake({ seconds: 0.1, damage: [gap(0, 1), tone(1000, 6)] }).samples, 128);
    expect(decoder.peak).toBeCloseTo(0.25, 2);
    play(new Float32Array(1024), 128);
    expect(decoder.peak).toBe(0);
  });

  it('gives the instant of each bit', () => {
    const edges = new Float64Array(81);
    let start = 0;
    const decoder = new LtcDecoder(48_000, (frame) => {
      decoder.copyBitEdges(edges);
      start = frame.startSample;
    });
    decoder.write(makeTake({ seconds: 0.2 }).samples);
    expect(start).toBeGreaterThan(0);
    for (const [bit, edge] of edges.entries()) expect(edge).toBeCloseTo(start + 24 * bit, 1);
  });
});
