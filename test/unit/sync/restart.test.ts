import { describe, expect, it } from 'vitest';
import { SNAPSHOT_SLOTS } from '../../../src/engine/snapshot-layout.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { between, breaksIn } from '../../support/studio/sent.js';
import { Studio } from '../../support/studio/studio.js';

/** A box that has followed LTC A from 10:00:00:00 for two seconds, and whose audio thread has just died for 0.2 s. */
function crashed(settings = {}) {
  const studio = new Studio(settings, { sampleRateHz: 22_050 });
  studio.a.play();
  studio.runFor(2);
  studio.rig.crashAudio(0.2);
  studio.runFor(0.01);
  return studio;
}

describe('an engine that takes over from a crashed one', () => {
  it('leaves MTC unbroken', () => {
    const studio = crashed();
    expect(studio.runFor(1.01)).toMatchObject({ state: 'locked', timecode: '10:00:03:00' });
    expect(breaksIn(studio.mtc.sequences, RATES[25], 2)).toEqual([]);
    expect(studio.mtc.fullFrames).toHaveLength(1);
  });

  it('does not count the time for which it was down as freewheel', () => {
    const studio = crashed({ freewheel: '200ms' });
    expect(studio.runFor(0.5).state).toBe('locked');
    expect(studio.logged('loss')).toEqual([]);
  });

  it.each([
    [{}, { offset: '01:00:00:00' }, /^11:00:02/],
    [{ 'output.rate': '30' }, { offset: '-01:00:00:00' }, /^09:00:02/],
    [{}, { mode: 'generate', 'generate.start': '02:00:00:00' }, /^02:00:00/],
    [{ mode: 'generate', 'generate.rollOnBoot': true }, { mode: 'chase' }, /^10:00:02/],
    [
      { mode: 'generate', 'generate.rollOnBoot': true, 'generate.start': '02:00:00:00' },
      { 'output.rate': '24' },
      /^02:00:00/,
    ],
  ])('under %j, obeys %j that was set while there was none', (settings, change, timecode) => {
    const studio = crashed(settings);
    studio.rig.set(change);
    studio.runFor(0.8);
    expect(between(studio.ltc, 2.6).at(-1)?.timecode).toMatch(timecode);
    expect(between(studio.mtc.sequences, 2.6).at(-1)?.timecode).toMatch(timecode);
  });

  it('boots as usual if the other never stepped', () => {
    const { rig } = new Studio({ mode: 'generate' });
    rig.engine.resume(new Float64Array(SNAPSHOT_SLOTS));
    rig.runFor(0.1);
    expect(rig.status().state).toBe('stopped');
  });

  it('follows a jump that its source made meanwhile, without waiting for freewheel to end', () => {
    const studio = crashed({ freewheel: '5s' });
    studio.a.change({ at: '03:00:00:00' });
    expect(studio.runFor(0.5)).toMatchObject({ state: 'locked', timecode: '03:00:00:12' });
  });

  it('jams at the speed of the source, and not at that of a slew that was under way', () => {
    const studio = new Studio({ mode: 'jam' });
    studio.daw.play();
    studio.runFor(3);
    studio.a.play({ at: studio.daw.positionAt(3) + 0.4 });
    studio.runFor(2.15);
    expect(studio.rig.engine.timeline.framesPerSecond).toBeGreaterThan(25.2);
    studio.rig.crashAudio(0.05);
    for (const player of [studio.a, studio.daw]) player.change({ plugged: false });
    expect(studio.runFor(0.5).state).toBe('jammed');
    expect(studio.rig.engine.timeline.framesPerSecond).toBeCloseTo(25, 3);
  });
});
