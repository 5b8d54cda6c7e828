import { describe, expect, it } from 'vitest';
import { Engine } from '../../../src/engine/engine.js';
import { statusOf } from '../../../src/engine/read-status.js';
import { SNAPSHOT_SLOTS } from '../../../src/engine/snapshot-layout.js';
import { ClockSource } from '../../../src/engine/sync/clock-source.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { frameOf } from '../../support/studio/player.js';
import { between, breaksIn, worstErrorUs } from '../../support/studio/sent.js';
import { Studio } from '../../support/studio/studio.js';

const PAL = RATES[25];
const timecodes = (sent) => sent.map(({ timecode }) => timecode);
const longestGapS = (sent) => Math.max(...sent.slice(1).map(({ atS }, i) => atS - sent[i].atS));

function generating(settings = {}) {
  return new Studio({ mode: 'generate', 'generate.rollOnBoot': true, 'generate.start': '10:00:00:00', ...settings });
}

function withClock(studio: Studio, isoTime: string, { ppm = 0, zoneMinutes = 0 } = {}) {
  const source = new ClockSource((observation) => studio.rig.engine.observe(observation));

  const clock = {
    dueS: 0,
    startMs: Date.parse(isoTime),
    service({ nowS }) {
      if (nowS < clock.dueS) return;
      clock.dueS = nowS + 0.2503;
      source.configure(studio.rig.settings);
      source.read({ atS: nowS, unixMs: Math.round(clock.startMs + nowS * 1000 * (1 + ppm * 1e-6)), zoneMinutes });
    },
  };
  studio.rig.tasks.push(clock);
  return clock;
}

describe('the generator', () => {
  it('boots stopped, and starts with its first frame on both outputs', () => {
    const studio = generating({ 'generate.rollOnBoot': false, 'generate.userBits': 'CAFE0123' });
    expect(studio.runFor(0.5)).toMatchObject({ state: 'stopped', source: 'internal', timecode: '10:00:00:00' });
    studio.rig.command({ command: 'start' });
    expect(studio.runFor(1).state).toBe('generating');
    expect(studio.ltc[0]).toMatchObject({ timecode: '10:00:00:00', userBits: 0xcafe0123 });
    expect(studio.mtc.sequences[0]).toMatchObject({
      timecode: '10:00:00:00',
      atS: expect.closeTo(studio.ltc[0].atS, 5),
    });
  });

  it('field rule 11: a locate goes out at once, in whole frames', () => {
    const studio = generating();
    studio.runFor(1);
    studio.rig.command({ command: 'locate', timecode: '09:00:01:00' });
    studio.runFor(1);
    expect(breaksIn(studio.ltc, PAL)).toEqual([expect.stringMatching(/^10:00:0.:.. > 09:00:01:00$/)]);
    expect(studio.ltc.find(({ label }) => label.hours === 9)?.atS).toBeLessThan(1.07);
    expect(longestGapS(studio.ltc)).toBeCloseTo(0.04, 5);
  });

  it('skips, holds, resumes and resets without a gap in LTC', () => {
    const studio = generating();
    for (const command of [
      { command: 'skip', frames: -50 },
      { command: 'hold' },
      { command: 'start' },
      { command: 'reset' },
    ] as const) {
      studio.runFor(0.2);
      studio.rig.command(command);
    }
    studio.runFor(0.2);
    const held = '09:59:58:09 > 09:59:58:09';
    expect(breaksIn(studio.ltc, PAL)).toEqual([
      '10:00:00:04 > 09:59:58:05',
      ...Array(6).fill(held),
      '09:59:58:13 > 10:00:00:00',
    ]);
    expect(longestGapS(studio.ltc)).toBeCloseTo(0.04, 5);
  });

  it.each([0, 70])('loops over midnight, and sends nothing outside the loop with a delay of %d ms', (delay) => {
    const span = { 'generate.start': '23:59:59:20', 'generate.end': '00:00:00:05', 'generate.loop': true };
    const studio = generating({ ...span, 'ltc.delay': delay, 'mtc.delay': delay });
    studio.runFor(1.5);
    expect(breaksIn(studio.ltc, PAL)).toEqual(Array(3).fill('00:00:00:04 > 23:59:59:20'));
    expect(breaksIn(studio.mtc.sequences, PAL, 2)).toEqual(Array(3).fill('00:00:00:02 > 23:59:59:21'));
    expect(timecodes(studio.mtc.fullFrames)).toEqual(Array(4).fill('23:59:59:20'));
  });

  it('stops at its end', () => {
    const studio = generating({ 'generate.end': '10:00:00:10' });
    expect(studio.runFor(1)).toMatchObject({ state: 'stopped', timecode: '10:00:00:10' });
    expect(studio.ltc).toHaveLength(10);
  });

  it('starts when the mode is changed to it, and jams to a source', () => {
    const studio = new Studio({ 'generate.start': '01:00:00:00' });
    studio.a.play();
    studio.runFor(1);
    studio.rig.set({ mode: 'generate' });
    studio.runFor(1);
    expect(studio.ltc.find(({ label }) => label.hours === 1)?.timecode).toMatch(/^01:00:00:0[01]$/);
    studio.rig.command({ command: 'jam' });
    studio.runFor(1);
    expect(worstErrorUs(between(studio.ltc, 2.1), PAL, (t) => studio.a.positionAt(t))).toBeLessThan(5);
  });

  it('sends MMC when asked', () => {
    const studio = generating({ 'mmc.send': true, 'mmc.id': 5, 'generate.end': '10:00:00:10' });
    studio.runFor(1);
    expect(studio.mtc.others.map(({ bytes }) => bytes.slice(2, -1))).toEqual([
      [5, 6, 0x44, 6, 1, 0x2a, 0, 0, 0, 0],
      [5, 6, 3],
      [5, 6, 1],
      [5, 6, 0x44, 6, 1, 0x2a, 0, 0, 10, 0],
    ]);
  });

  it.each([
    ['pairs', 1 / 30, [22, 23, 24, 25]],
    ['duplicated', 1 / 60, [22, 22, 23, 23]],
    ['cycled', 1 / 60, [14, 15, 16, 17]],
  ])('sends 60 fps as %s', (mode, wordS, frames) => {
    const studio = generating({ 'output.rate': '60', 'ltc.highRate': mode, 'generate.start': '01:00:00:44' });
    studio.runFor(0.3);
    expect(studio.ltc.slice(0, 4).map(({ label }) => label.frames)).toEqual(frames);
    expect(longestGapS(studio.ltc)).toBeCloseTo(wordS, 5);
    expect(studio.mtc.sequences[0]).toMatchObject({ timecode: '01:00:00:22', base: 30 });
  });

  it.each([generating(), new Studio({ mode: 'jam', 'output.rate': '30', 'output.anchor': 'hour' })])(
    'carries on in a new engine from a snapshot',
    (studio) => {
      studio.a.play({ rate: '29.97', at: '01:59:58:00' });
      studio.runFor(3);
      const slots = new Float64Array(SNAPSHOT_SLOTS);
      studio.rig.engine.writeSnapshot(slots);
      const engine = new Engine(48_000, studio.rig.settings, () => {});
      engine.resume(slots);
      engine.advance(4);
      engine.writeSnapshot(slots);
      expect(statusOf(slots, studio.rig.settings, 4).frame).toBeCloseTo(studio.runFor(1).frame ?? 0, 3);
      expect(engine.timeline.epoch).toBe(studio.rig.engine.timeline.epoch);
    },
  );
});

describe('time of day', () => {
  it('field rule 9: absorbs the drift between clocks in its speed, with the date in the user bits', () => {
    const studio = new Studio({ source: 'clock' }, { sampleRateHz: 16_000 });
    withClock(studio, '2026-12-24T09:00:00Z', { ppm: 300, zoneMinutes: 60 });
    expect(studio.runFor(200)).toMatchObject({ state: 'locked', source: 'clock', userBits: '25261224' });
    expect(breaksIn(studio.ltc, PAL)).toEqual([]);
    expect(worstErrorUs(studio.ltc, PAL, (t) => frameOf('10:00:00:00') + 25 * t * 1.0003)).toBeLessThan(1000);
  });

  it('takes the clock anew when the rate changes under a jam', () => {
    const studio = new Studio({ source: 'clock', mode: 'jam', 'jam.mode': 'once', 'output.rate': '23.976' });
    withClock(studio, '2026-12-24T22:45:00.020Z');
    expect(studio.runFor(11).state).toBe('jammed');
    studio.rig.set({ 'output.rate': '25' });
    expect(studio.runFor(1).timecode).toBe('22:45:12:00');
    expect(studio.ltc.filter(({ label }) => label.minutes !== 45)).toEqual([]);
  });

  it('goes to the clock as soon as it is chosen, which is no failover', () => {
    const studio = new Studio();
    studio.a.play();
    studio.runFor(1);
    studio.rig.set({ source: 'clock', mode: 'jam' });
    studio.runFor(0.1);
    withClock(studio, '2026-12-24T22:45:00.010Z');
    expect(studio.runFor(0.1)).toMatchObject({ state: 'locked', timecode: '22:45:01:05' });
    expect(studio.logged('failover')).toEqual([]);
  });

  it('re-jams drop frame once a day', () => {
    const studio = new Studio({ source: 'clock', 'output.rate': '29.97df', 'clock.rejam': '03:00:00:00' });
    withClock(studio, '2026-12-24T02:59:59Z');
    expect(studio.runFor(0.5).timecode).toBe('02:59:59;17');
    expect(studio.runFor(1).timecode).toBe('03:00:00;14');
    expect(breaksIn(studio.ltc, RATES['29.97df'])).toHaveLength(1);
  });

  it('starts the generator from the clock, which can then be set without moving it', () => {
    const studio = generating({ 'generate.start': 'clock' });
    const clock = withClock(studio, '2026-12-24T18:30:00.020Z');
    studio.runFor(1);
    clock.startMs += 60_000;
    expect(studio.runFor(1).timecode).toBe('18:30:02:00');
    expect(studio.ltc.filter(({ label }) => label.hours !== 18)).toEqual([]);
  });
});
