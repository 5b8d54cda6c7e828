import { describe, expect, it } from 'vitest';
import { WIRE_RATE_NAMES } from '../../../src/engine/sync/rates.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { frameOf } from '../../support/studio/player.js';
import { between, breaksIn, worstErrorUs } from '../../support/studio/sent.js';
import { Studio } from '../../support/studio/studio.js';

const PAL = RATES[25];

function chasing(settings = {}, seconds = 2) {
  const studio = new Studio(settings);
  studio.a.play({ at: frameOf('10:00:00:00') + 0.4, ppm: 37, userBits: 0x89abcdef });
  studio.runFor(seconds);
  return studio;
}

describe('chasing LTC', () => {
  it.each(WIRE_RATE_NAMES)('locks within 5 frames at %s, and sends both outputs in phase', (name) => {
    const [studio, rate] = [new Studio(), RATES[name]];
    studio.a.play({ rate: name, at: frameOf('00:00:58:00', rate) + 0.3, ppm: -45, userBits: 0x89abcdef });
    expect(studio.runFor(4)).toMatchObject({
      state: 'locked',
      source: 'ltc',
      input: 'ltc-a',
      rate: name,
      warnings: [],
    });
    expect(studio.ltc[0].atS * rate.base).toBeLessThan(5);
    expect(breaksIn(studio.ltc, rate)).toEqual([]);
    expect(breaksIn(studio.mtc.sequences, rate, 2)).toEqual([]);
    expect(new Set(studio.ltc.map(({ userBits }) => userBits))).toEqual(new Set([0x89abcdef]));
    for (const sent of [studio.ltc, studio.mtc.sequences]) {
      expect(worstErrorUs(sent, rate, (t) => studio.a.positionAt(t))).toBeLessThan(5);
    }
  });

  it('reports the health of a source', () => {
    const [a, b] = chasing({}, 4).rig.status().inputs;
    expect(a).toMatchObject({ state: 'running', rate: '25', userBits: '89abcdef', dropouts: 0, jumps: 0 });
    expect(a.driftPpm).toBeCloseTo(37, 0);
    expect(Math.abs((a.levelDbfs ?? 0) + 18)).toBeLessThan(1);
    expect(a.jitterUs).toBeLessThan(2);
    expect(b).toMatchObject({ state: 'absent', seen: false, timecode: null, levelDbfs: -100 });
  });

  it('keeps counting through a dropout, and logs it with its timecode', () => {
    const studio = chasing();
    studio.a.change({ plugged: false });
    expect(studio.runFor(1)).toMatchObject({ state: 'freewheel', freewheelLeftS: expect.closeTo(1, 0) });
    studio.a.change({ plugged: true });
    expect(studio.runFor(1).state).toBe('locked');
    expect(breaksIn(studio.ltc, PAL)).toEqual([]);
    expect(studio.events.map(({ kind }) => kind)).toEqual(['lock', 'dropout', 'recovery']);
    expect(studio.logged('dropout')[0].timecode).toBe('10:00:01:24');
  });

  it('stops when freewheel runs out, and names the last frame in a full frame', () => {
    const studio = chasing({ freewheel: '500ms' });
    studio.a.change({ plugged: false });
    const status = studio.runFor(2);
    expect(status).toMatchObject({ state: 'stopped', lost: true, timecode: studio.ltc.at(-1)?.timecode });
    expect(studio.ltc.at(-1)?.atS).toBeCloseTo(2.47, 1);
    expect(studio.mtc.lastQuarterS).toBeLessThan(2.52);
    expect(studio.mtc.fullFrames.at(-1)?.timecode).toBe(status.timecode);
  });

  it('field rule 4: one frame that names another time moves nothing', () => {
    const studio = chasing();
    const { words } = studio.wires.a.deck;
    const build = words.build.bind(words);
    words.build = (index, bytes) => build(index === frameOf('10:00:02:10') ? 12_345 : index, bytes);
    studio.runFor(2);
    expect(breaksIn(studio.ltc, PAL)).toEqual([]);
    expect(studio.mtc.fullFrames).toHaveLength(1);
  });

  it('field rule 16: follows a jump, with a full frame on start, jump and stop', () => {
    const studio = chasing({ freewheel: '200ms', 'output.rate': '30' });
    studio.a.change({ at: '03:00:00:00' });
    studio.runFor(1);
    studio.a.change({ speed: 0 });
    studio.runFor(1);
    expect(studio.mtc.fullFrames.map(({ timecode, base }) => [timecode.slice(0, 8), base])).toEqual([
      ['10:00:00', 30],
      ['03:00:00', 30],
      ['03:00:01', 30],
    ]);
    expect(breaksIn(studio.ltc, RATES[30])).toHaveLength(1);
    expect(studio.logged('jump')).toHaveLength(1);
  });

  it('does not take a slip just after the lock for a speed', () => {
    const studio = chasing({}, 0.2);
    studio.a.change({ at: studio.a.positionAt(0.2) + 0.25 });
    studio.runFor(0.4);
    studio.a.change({ plugged: false });
    expect(studio.runFor(1).framesPerSecond).toBeCloseTo(25.001, 3);
  });

  it('follows a turn into reverse', () => {
    const studio = chasing();
    studio.a.change({ speed: -1 });
    studio.runFor(2);
    for (const [sent, step] of [
      [studio.ltc, -1],
      [studio.mtc.sequences, -2],
    ] as const) {
      expect(breaksIn(between(sent, 2.4), PAL, step)).toEqual([]);
      expect(worstErrorUs(between(sent, 2.4), PAL, (t) => studio.a.positionAt(t))).toBeLessThan(5);
    }
  });

  it('sends nothing off speed until the labels prove how they count', () => {
    const studio = new Studio();
    studio.a.play({ rate: '30', at: '01:00:00:01', speed: 0.9 });
    expect(studio.runFor(0.8)).toMatchObject({ state: 'waiting', timecode: null });
    expect(studio.runFor(2)).toMatchObject({
      state: 'locked',
      rate: '30',
      warnings: ['LTC A runs 10.00 % slow for 30 fps'],
    });
    expect(breaksIn(studio.ltc, RATES[30])).toEqual([]);
  });

  it('stops at a frame that the source repeats', () => {
    const studio = chasing();
    const { words } = studio.wires.a.deck;
    const build = words.build.bind(words);
    words.build = (index, bytes) => build(Math.min(index, frameOf('10:00:02:10')), bytes);
    expect(studio.runFor(1)).toMatchObject({ state: 'stopped', lost: false, timecode: '10:00:02:10' });
    expect(studio.logged('repeat')).toHaveLength(1);
  });

  it('shuts out a source outside the accepted window, which may span midnight', () => {
    const studio = chasing({ 'accept.from': '23:00:00:00', 'accept.to': '02:00:00:00' });
    expect(studio.rig.status()).toMatchObject({ state: 'waiting', warnings: ['LTC A is outside the accepted window'] });
    expect(studio.logged('outside')).toHaveLength(1);
    studio.a.change({ at: '01:00:00:00' });
    expect(studio.runFor(1).state).toBe('locked');
  });

  it('field rule 10: has the same phase after each of ten mutes', () => {
    const studio = chasing();
    for (let i = 0; i < 10; i++) {
      studio.rig.set({ 'ltc.mute': true });
      studio.runFor(0.2 + i / 97);
      studio.rig.set({ 'ltc.mute': false });
      studio.runFor(0.3);
    }
    expect(breaksIn(studio.ltc, PAL)).toHaveLength(10);
    expect(worstErrorUs(studio.ltc, PAL, (t) => studio.a.positionAt(t))).toBeLessThan(5);
    expect(breaksIn(studio.mtc.sequences, PAL, 2)).toEqual([]);
  });

  it('delays one output and advances the other', () => {
    const { ltc, mtc, a } = chasing({ 'ltc.delay': 130.5, 'mtc.delay': -12 });
    expect(worstErrorUs(ltc, PAL, (t) => a.positionAt(t - 0.1305))).toBeLessThan(5);
    expect(worstErrorUs(mtc.sequences, PAL, (t) => a.positionAt(t + 0.012))).toBeLessThan(5);
  });

  it('takes a small change of delay without a break', () => {
    const studio = chasing();
    studio.rig.set({ 'ltc.delay': 8, 'mtc.delay': 8 });
    studio.runFor(1);
    expect([breaksIn(studio.ltc, PAL), breaksIn(studio.mtc.sequences, PAL, 2)]).toEqual([[], []]);
    expect(worstErrorUs(between(studio.ltc, 2.5), PAL, (t) => studio.a.positionAt(t - 0.008))).toBeLessThan(5);
  });

  it('resumes in phase after an overrun, while MTC goes on', () => {
    const studio = chasing();
    studio.rig.stallAudio(0.1234);
    studio.runFor(1);
    expect(studio.logged('overrun')).toHaveLength(1);
    expect(between(studio.ltc, 2.12, 2.2)).not.toEqual([]);
    expect(worstErrorUs(studio.ltc, PAL, (t) => studio.a.positionAt(t))).toBeLessThan(5);
    expect(breaksIn(studio.mtc.sequences, PAL, 2)).toEqual([]);
  });

  it('does not take a sample that an overrun miscounted for drift', () => {
    const studio = chasing();
    studio.rig.stallAudio(0.1);
    studio.runFor(0.05);
    studio.a.change({ at: studio.a.positionAt(2.05) + 1 / 1920 });
    expect(studio.runFor(2).inputs[0].driftPpm).toBeCloseTo(37, 0);
  });

  it('is not wedged by samples that are not numbers', () => {
    const studio = chasing();
    const fill = studio.wires.a.fill.bind(studio.wires.a);
    studio.wires.a.fill = (block, side) => {
      fill(block, side);
      if (studio.nowS() < 2.5) block.inputs[0].set([Number.NaN, Infinity, -Infinity, 1e38]);
    };
    const status = studio.runFor(3);
    expect(status.state).toBe('locked');
    expect(status.inputs[0].levelDbfs).toBeLessThan(-10);
    expect(breaksIn(studio.ltc, PAL)).toEqual([]);
  });
});
