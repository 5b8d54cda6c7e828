// SHOWS=10000 FIRST_SHOW=1 runs more of them.
import { expect, it } from 'vitest';
import { showParts } from '../../support/shows/parts.js';
import { Show } from '../../support/shows/show.js';
import { verdictOn } from '../../support/shows/verdict.js';

const first = Number(process.env.FIRST_SHOW ?? 1);
const seeds = Array.from({ length: Number(process.env.SHOWS ?? 20) }, (_, i) => first + i);

/** Shows that reach rare paths. They hold only while a show draws its faults as it does now. */
const HARD_SHOWS = {
  'conversion begins in a jam to MTC that was never timed': 601,
  'the offset changes while the engine is down': 760,
  'Art-Net steps ahead, and the step could be fitted as a speed': 1444,
  'Art-Net jumps twice within the frames that prove a jump': 1492,
  'MTC changes rate, and the box freewheels until it can convert the new one': 1684,
  'Art-Net steps just after a lock': 2021,
  'MTC steps by part of a frame, and is then pulled out': 3413,
  'MTC steps just after a lock': 4720,
  'the output rate changes just before a cue': 3116,
  'the output rate changes just after a cue': 5657,
  'the first few RTP-MIDI packets make 29.97df look like 30df': 7359,
  'one Art-Net packet is held up just after a jump': 8950,
  'a jam gives way to a source that is just then jumping': 9819,
};

it.each([...seeds, ...Object.values(HARD_SHOWS)])(
  'show %d: no unjustified frame, the outputs agree, and the box recovers',
  (seed) => {
    const show = new Show(seed, showParts()).run();
    const events = show.studio.events.map(({ atS, message }) => `${atS.toFixed(3)}     ${message}`);
    const story = [...show.story, ...events].sort((a, b) => Number.parseFloat(a) - Number.parseFloat(b));
    expect(verdictOn(show).slice(0, 4), story.join('\n')).toEqual([]);
  },
);

it('the verdict catches a wrong frame, a late output and a box that stays down', () => {
  const show = new Show(1).run();
  const { ltc, mtc } = show.studio;
  ltc[10].label.hours = (ltc[10].label.hours + 7) % 24;
  mtc.sequences[mtc.sequences.length - 10].atS += 0.001;
  ltc.splice(-3, 1);
  expect(verdictOn(show)).toEqual([
    expect.stringContaining('no source justified'),
    expect.stringMatching(/^MTC sent .* and LTC/),
    'LTC did not recover: frames are missing',
  ]);
});
