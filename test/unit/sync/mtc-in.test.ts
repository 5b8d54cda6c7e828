import { describe, expect, it } from 'vitest';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { frameOf } from '../../support/studio/player.js';
import { between, breaksIn, worstErrorUs } from '../../support/studio/sent.js';
import { Studio } from '../../support/studio/studio.js';
import { fullFrame, timeBytes } from '../../support/studio/wires.js';

const PAL = RATES[25];
const mmcLocate = (timecode: string) => [
  0xf0,
  0x7f,
  0x7f,
  6,
  0x44,
  6,
  1,
  ...timeBytes(frameOf(timecode), PAL),
  0,
  0xf7,
];

describe('chasing MTC', () => {
  it.each([1, -1, 0.5, 2])(
    'field rules 13 and 14: at speed %d, from mid-sequence, sends every frame with no lag',
    (speed) => {
      const studio = new Studio();
      studio.daw.play({ at: frameOf('00:59:58:10') + 0.6, speed });
      expect(studio.runFor(4)).toMatchObject({ state: 'locked', source: 'mtc' });
      expect(breaksIn(studio.ltc, PAL, Math.sign(speed))).toEqual([]);
      expect(worstErrorUs(studio.ltc, PAL, (t) => studio.daw.positionAt(t))).toBeLessThan(50);
    },
  );

  it('field rule 12: runs through the minute when a sender names odd frames and does not latch', () => {
    const studio = new Studio();
    Object.assign(studio.wires.daw, { odd: true, latches: false });
    studio.daw.play({ rate: '30', at: '00:00:58:00' });
    expect(studio.runFor(4).timecode).toBe('00:01:02:00');
    expect(breaksIn(studio.ltc, RATES[30])).toEqual([]);
    studio.daw.change({ at: studio.daw.positionAt(4) + 3000 });
    expect(studio.runFor(0.5).timecode).toBe('00:02:42:15');
  });

  it.each([0.02, 0.046, 0.08])('field rule 15: sends even LTC from quarter-frames in bursts %d s apart', (burstS) => {
    const studio = new Studio();
    studio.wires.daw.leavesAt = (dueS) => burstS * Math.ceil(dueS / burstS);
    studio.daw.play();
    expect(studio.runFor(8).state).toBe('locked');
    expect(studio.ltc[0].atS).toBeLessThan(0.5);
    expect(breaksIn(studio.ltc, PAL)).toEqual([]);
    const steady = between(studio.ltc, 2);
    const lengthsS = steady.slice(1).map(({ atS }, i) => atS - steady[i].atS);
    expect(Math.max(...lengthsS) - Math.min(...lengthsS)).toBeLessThan(0.0004);
  });

  it.each(['23.976', '24', '29.97', '30'] as const)('tells %s by its speed before it converts', (rate) => {
    const studio = new Studio({ 'output.rate': '25' });
    let turn = 0;
    studio.wires.daw.leavesAt = (dueS) => dueS + 0.001 * ((turn++ * 0.618) % 1);
    studio.daw.play({ rate, at: '10:00:00:00' });
    expect(studio.runFor(4).inputs[2].rate).toBe(rate);
    const scale = (25 * RATES[rate].denominator) / RATES[rate].numerator;
    expect(worstErrorUs(studio.ltc, PAL, (t) => scale * studio.daw.positionAt(t))).toBeLessThan(1000);
  });

  it('takes drop frame for 30df when it is told so, or the speed shows it', () => {
    const [told, untold] = [new Studio({ 'source.rate': '30df' }), new Studio()];
    for (const studio of [told, untold]) studio.daw.play({ rate: '30df' });
    expect([told.runFor(0.3).rate, untold.runFor(1).rate]).toEqual(['30df', '30df']);
    expect(breaksIn(untold.ltc, RATES['30df'])).toEqual([]);
  });

  it.each([0.015, 0.035, 0.06, 0.12, 0.22])(
    'is not moved by a sender that stalls for %d s and catches up',
    (stallS) => {
      const studio = new Studio();
      studio.wires.daw.leavesAt = (dueS) => (dueS > 2 ? Math.max(dueS, 2 + stallS + 0.064 * (dueS - 2)) : dueS);
      studio.daw.play();
      studio.runFor(4);
      expect(breaksIn(studio.ltc, PAL)).toEqual([]);
      expect(worstErrorUs(studio.ltc, PAL, (t) => studio.daw.positionAt(t))).toBeLessThan(100);
    },
  );

  it.each([0.08, 0.16])('does not count on across a gap of %d s, which leaves the pieces in order', (gapS) => {
    const studio = new Studio();
    studio.daw.play();
    studio.runFor(2.025);
    studio.daw.change({ plugged: false });
    studio.runFor(gapS);
    studio.daw.change({ plugged: true });
    studio.runFor(1);
    expect(breaksIn(studio.ltc, PAL)).toEqual([]);
  });

  it('stops where a full frame says, and is not stopped by one on the run', () => {
    const studio = new Studio();
    studio.daw.play();
    studio.runFor(1.005);
    studio.rig.midi.receive(fullFrame(frameOf('10:00:01:00'), PAL));
    studio.runFor(1);
    expect(breaksIn(studio.ltc, PAL)).toEqual([]);
    studio.daw.change({ speed: 0 });
    expect(studio.runFor(0.2)).toMatchObject({ state: 'stopped', lost: false, timecode: '10:00:02:00' });
  });

  it('field rule 23: follows a scrubbing editor, and stays stopped', () => {
    const studio = new Studio();
    const places = ['01:00:00:00', '01:00:00:01', '00:59:10:20'];
    for (const timecode of places) {
      studio.rig.midi.receive(mmcLocate(timecode));
      expect(studio.runFor(0.05)).toMatchObject({ state: 'stopped', timecode, source: 'mtc' });
    }
    expect(studio.mtc.fullFrames.map(({ timecode }) => timecode)).toEqual(places);
    expect([studio.ltc, studio.mtc.lastQuarterS]).toEqual([[], -Infinity]);
  });

  it('passes user bits from MTC to LTC and MTC', () => {
    const studio = new Studio();
    const message = [0xf0, 0x7f, 0x7f, 1, 2, 8, 7, 6, 5, 4, 3, 2, 1, 2, 0xf7];
    studio.rig.midi.receive(message);
    studio.daw.play();
    studio.runFor(1);
    expect(studio.ltc.at(-1)).toMatchObject({ userBits: 0x12345678 });
    expect(studio.mtc.others.map(({ bytes }) => bytes)).toEqual([message]);
  });

  it('works the generator by MMC', () => {
    const studio = new Studio({ mode: 'generate' });
    studio.rig.midi.receive([0xf0, 0x7f, 0x7f, 6, 1, ...mmcLocate('01:37:52:16').slice(4, -1), 3, 0xf7]);
    expect(studio.runFor(0.5).state).toBe('generating');
    expect(studio.ltc[0].timecode).toBe('01:37:52:16');
    studio.rig.midi.receive([0xf0, 0x7f, 0x7f, 6, 9, 0xf7]);
    expect(studio.runFor(0.1).state).toBe('stopped');
  });
});
