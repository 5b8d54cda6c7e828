import { describe, expect, it } from 'vitest';
import { AcceptWindow } from '../../../src/engine/sync/accept-window.js';
import { inputIndex } from '../../../src/engine/sync/inputs.js';
import { emptyObservation } from '../../../src/engine/sync/observation.js';
import { Tracker } from '../../../src/engine/sync/tracker.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { seededRandom } from '../../support/random.js';
import { between, breaksIn } from '../../support/studio/sent.js';
import { Studio } from '../../support/studio/studio.js';

describe('offset and rate conversion', () => {
  it.each([
    ['25', '00:59:58:00', { offset: '-01:00:00:00' }, '23:59:59:00'],
    ['29.97df', '00:00:10;00', { offset: '00:10:00;00' }, '00:10:11;00'],
    ['23.976', '01:00:00:00', { 'output.rate': '25' }, '01:00:04:15'],
    ['23.976', '01:00:00:00', { 'output.rate': '25', 'output.anchor': '01:00:00:00' }, '01:00:01:00'],
    ['23.976', '07:00:10:00', { 'output.rate': '25', 'output.anchor': 'hour' }, '07:00:11:00'],
    ['23.976', '00:59:50:00', { 'output.rate': '25', 'output.anchor': '01:00:00:00' }, '00:59:51:00'],
    ['29.97', '01:00:00:00', { 'output.rate': '29.97df' }, '01:00:04;18'],
    ['25', '01:00:00:00', { 'output.rate': '50', offset: '00:00:00:10' }, '01:00:01:20'],
  ] as const)('%s at %s with %j', (rate, at, settings, expected) => {
    const studio = new Studio(settings);
    studio.a.play({ rate, at });
    expect(studio.runFor(1.015).timecode).toBe(expected);
  });

  it('field rule 7: 90 real minutes of 29.97 are 01:29:54:18, and 01:30:00;00 in drop frame', () => {
    for (const [rate, at] of [
      ['29.97', '01:29:53:18'],
      ['29.97df', '01:29:59;00'],
    ] as const) {
      const studio = new Studio({ 'output.rate': '25' });
      studio.a.play({ rate, at });
      expect(studio.runFor(1.02).timecode).toBe('01:30:00:00');
    }
  });

  it('does not take 29.97df that is speeding up for 30df', () => {
    const studio = new Studio({ 'output.rate': '25' });
    studio.a.play({ rate: '29.97df', at: '10:00:00;00' });
    for (let step = 1; step <= 50; step++) {
      studio.runFor(0.01);
      studio.a.change({ speed: 1 + step * 0.00015 });
    }
    expect(studio.ltc[0].timecode).toMatch(/^10:00:00:0/);
  });

  it('keeps counting across the hour, and re-anchors on a locate', () => {
    const studio = new Studio({ 'output.rate': '25', 'output.anchor': 'hour' });
    studio.a.play({ rate: '23.976', at: '01:59:59:00' });
    expect(studio.runFor(2.02).timecode).toBe('02:00:04:15');
    expect(breaksIn(studio.ltc, RATES[25])).toEqual([]);
    studio.a.change({ at: '02:00:00:00' });
    expect(studio.runFor(1.02).timecode).toBe('02:00:01:00');
  });

  it('takes a new offset between two frames', () => {
    const studio = new Studio();
    studio.a.play();
    studio.runFor(1);
    studio.rig.set({ offset: '01:00:00:00' });
    studio.runFor(1);
    expect(breaksIn(studio.ltc, RATES[25])).toEqual(['10:00:01:00 > 11:00:01:01']);
    expect(studio.mtc.fullFrames.at(-1)?.timecode).toBe('11:00:01:00');
  });
});

describe('29.97 from MTC, which calls it 30', () => {
  const JITTER_S = [0, 0.001, 0.0003, 0.0009, 0.0001];
  function withJitteryMtc() {
    const studio = new Studio({ mode: 'jam' });
    let count = 0;
    studio.wires.daw.leavesAt = (dueS) => dueS + JITTER_S[count++ % JITTER_S.length];
    return studio;
  }

  it('keeps the rate that LTC showed, through a failover', () => {
    const studio = withJitteryMtc();
    studio.a.play({ rate: '29.97', at: '10:00:00:00' });
    studio.runFor(1);
    studio.daw.play({ rate: '29.97', at: studio.a.positionAt(1) });
    studio.runFor(0.1);
    studio.a.change({ plugged: false });
    expect(studio.runFor(0.25)).toMatchObject({ input: 'mtc-din', rate: '29.97' });
  });

  it('is never converted as 30, whatever the luck of its first few quarter-frames', () => {
    const random = seededRandom(1);
    for (let run = 0; run < 2000; run++) {
      const tracker = new Tracker(inputIndex('mtc-din'), new AcceptWindow(), () => {});
      const observation = { ...emptyObservation(tracker.input), rate: RATES[30], framesPerSecond: 30 };
      for (let frame = 0; !tracker.run.rateSettled; frame += 0.25)
        tracker.observe({ ...observation, frame, atS: frame / 29.97 + random.between(0, 0.0005) });
      expect(tracker.line.rate.name, `run ${run}`).toBe('29.97');
    }
  });

  it('is not converted as 30 when conversion begins before it has been timed', () => {
    const studio = withJitteryMtc();
    studio.daw.play({ rate: '29.97', at: '10:00:00:00' });
    expect(studio.runFor(0.25)).toMatchObject({ state: 'locked', rate: '30' });
    studio.rig.set({ 'output.rate': '25' });
    expect(studio.runFor(2.75).state).toBe('locked');
    for (const { timecode } of between(studio.ltc, 0.3)) expect(timecode).toMatch(/^10:00:3[6-9]/);
  });
});
