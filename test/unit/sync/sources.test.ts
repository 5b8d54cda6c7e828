import { describe, expect, it } from 'vitest';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { frameOf } from '../../support/studio/player.js';
import { between, breaksIn, worstErrorUs } from '../../support/studio/sent.js';
import { Studio } from '../../support/studio/studio.js';

const PAL = RATES[25];
const START = frameOf('10:00:00:00') + 0.6;

function twoSources(framesAhead: number, settings = {}, backup: 'b' | 'daw' = 'b') {
  const studio = new Studio(settings);
  studio.a.play({ at: START });
  studio[backup].play({ at: START + framesAhead });
  expect(studio.runFor(2).input).toBe('ltc-a');
  return studio;
}

describe('failover', () => {
  it.each([
    [0, 'b', 'ltc-b'],
    [0.4, 'b', 'ltc-b'],
    [-0.4, 'b', 'ltc-b'],
    [0.2, 'daw', 'mtc-din'],
  ] as const)('goes to a backup %d frames off (%s) and back, with no skip or repeat', (ahead, backup, input) => {
    const studio = twoSources(ahead, {}, backup);
    studio.a.change({ plugged: false });
    expect(studio.runFor(0.2)).toMatchObject({ state: 'locked', input });
    studio.runFor(3);
    expect(worstErrorUs(between(studio.ltc, 4.5), PAL, (t) => studio[backup].positionAt(t))).toBeLessThan(20);
    studio.a.change({ plugged: true });
    expect(studio.runFor(1).input).toBe(input);
    expect(studio.runFor(3).input).toBe('ltc-a');
    expect([breaksIn(studio.ltc, PAL), breaksIn(studio.mtc.sequences, PAL, 2)]).toEqual([[], []]);
    expect([studio.logged('failover'), studio.logged('return')].map(({ length }) => length)).toEqual([1, 1]);
  });

  it('tells of a backup that disagrees, and takes it only when freewheel has run out', () => {
    const studio = twoSources(1500);
    expect(studio.rig.status().warnings).toEqual(['LTC B disagrees: it is 1500 frames ahead']);
    expect(studio.logged('disagree')).toHaveLength(1);
    studio.a.change({ plugged: false });
    expect(studio.runFor(1.8)).toMatchObject({ state: 'freewheel', input: 'ltc-a' });
    expect(studio.runFor(0.4)).toMatchObject({ state: 'locked', input: 'ltc-b' });
    studio.a.change({ plugged: true });
    expect(studio.runFor(4).input).toBe('ltc-b');
  });

  it('waits for the operator if return is manual', () => {
    const studio = twoSources(0, { 'source.return': 'manual' });
    studio.a.change({ plugged: false });
    studio.runFor(1);
    studio.a.change({ plugged: true });
    expect(studio.runFor(4).input).toBe('ltc-b');
    studio.rig.command({ command: 'return' });
    expect(studio.runFor(0.1).input).toBe('ltc-a');
    expect(breaksIn(studio.ltc, PAL)).toEqual([]);
  });

  it('does not fail over to a backup that stopped with the source', () => {
    const studio = twoSources(0.3);
    for (const player of [studio.a, studio.b]) player.change({ speed: 0 });
    expect(studio.runFor(3)).toMatchObject({ state: 'stopped', input: 'ltc-a' });
    expect(studio.logged('failover')).toEqual([]);
  });

  it('gives the preferred source time to lock when both start together', () => {
    const studio = new Studio();
    studio.a.play({ at: frameOf('10:00:00:00') + 0.05 });
    studio.b.play({ at: frameOf('11:00:00:00') + 0.9 });
    studio.runFor(1);
    expect(studio.ltc.filter(({ label }) => label.hours !== 10)).toEqual([]);
  });

  it('takes the source and the priority that are set, at once', () => {
    const studio = twoSources(1500, {}, 'daw');
    studio.rig.set({ source: 'mtc' });
    expect(studio.runFor(0.1)).toMatchObject({ source: 'mtc', timecode: '10:01:02:03' });
    studio.rig.set({ source: 'auto', 'source.priority': 'ltc-b,ltc-a' });
    expect(studio.runFor(0.1).input).toBe('ltc-a');
    studio.rig.set({ source: 'ltc-b' });
    expect(studio.runFor(3)).toMatchObject({ state: 'stopped', lost: true });
  });
});

describe('jam', () => {
  it('runs on at the measured rate, and takes the source back without a break', () => {
    const studio = new Studio({ mode: 'jam' }, { sampleRateHz: 24_000 });
    studio.a.play({ at: START, ppm: 58 });
    studio.runFor(10);
    studio.a.change({ plugged: false });
    expect(studio.runFor(60)).toMatchObject({ state: 'jammed', holdoverS: expect.closeTo(60, 0) });
    expect(worstErrorUs(studio.ltc, PAL, (t) => studio.a.positionAt(t))).toBeLessThan(20);
    studio.a.change({ plugged: true, at: studio.a.positionAt(70) + 0.3 });
    expect(studio.runFor(1).state).toBe('locked');
    expect(breaksIn(studio.ltc, PAL)).toEqual([]);
  });

  it('keeps play speed when the deck slows down as it stops', () => {
    const studio = new Studio({ mode: 'jam' });
    studio.a.play({ at: START, ppm: 58 });
    studio.runFor(3);
    for (const speed of [0.95, 0.9, 0.8, 0.7, 0]) {
      studio.a.change({ speed });
      studio.runFor(0.1);
    }
    expect(studio.runFor(1).framesPerSecond).toBeCloseTo(25 * (1 + 58e-6), 3);
  });

  it.each([
    [[2, 3], [1, 0.5], 25],
    [[1, 3], [1.04, 3], 26],
  ])('after %j and then %j (speed, seconds) runs on at %d fps', (first, second, fps) => {
    const studio = new Studio({ mode: 'jam' });
    for (const [speed, seconds] of [first, second, [0, 1]]) {
      studio.a.change({ speed });
      studio.runFor(seconds);
    }
    expect(studio.rig.status().framesPerSecond).toBeCloseTo(fps, 2);
  });

  it('once: ignores a jump until "jam now"', () => {
    const studio = new Studio({ mode: 'jam', 'jam.mode': 'once' });
    studio.a.play({ at: START });
    studio.runFor(2);
    studio.a.change({ at: '05:00:00:00' });
    expect(studio.runFor(2)).toMatchObject({ state: 'jammed', timecode: '10:00:04:00' });
    studio.rig.command({ command: 'jam' });
    expect(studio.runFor(0.5).timecode).toBe('05:00:02:12');
    expect(studio.runFor(11).state).toBe('jammed');
  });
});
