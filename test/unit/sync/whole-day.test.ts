// LTC's samples for a whole day take minutes, so bench/whole-day.mjs does that; here the engine is handed the frames.
import { expect, it } from 'vitest';
import { Engine } from '../../../src/engine/engine.js';
import { MidiOutput } from '../../../src/engine/midi/midi-output.js';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { emptyObservation } from '../../../src/engine/sync/observation.js';
import { framesPerDay, labelToFrame, shortestDistance } from '../../../src/engine/timecode/label.js';
import { framesPerSecond, RATES } from '../../../src/engine/timecode/rate.js';
import { seededRandom } from '../../support/random.js';
import { MtcListener } from '../../support/studio/mtc-listener.js';
import { frameOf } from '../../support/studio/player.js';

it('chases 29.97df for 24 hours, across midnight, with no skip, repeat or drift', () => {
  const rate = RATES['29.97df'];
  const [first, fps] = [frameOf('20:00:00;00', rate), framesPerSecond(rate) * (1 + 43e-6)];
  const random = seededRandom(1);
  const events: string[] = [];
  const engine = new Engine(48_000, DEFAULT_SETTINGS, ({ kind }) => events.push(kind));
  const moment = { timeline: engine.timeline, nowS: 0 };
  const listener = new MtcListener();
  const output = new MidiOutput(0, (bytes, length) => listener.hear(bytes, length, moment.nowS));
  output.configure(DEFAULT_SETTINGS);

  const found = { sequences: 0, breaks: 0, worstUs: 0 };
  let last = 0;
  listener.onSequence = ({ label, atS }) => {
    const frame = labelToFrame(label, rate);
    if (found.sequences++ > 0 && shortestDistance(frame - last, rate) !== 2) found.breaks++;
    found.worstUs = Math.max(found.worstUs, (1e6 * Math.abs(shortestDistance(first + fps * atS - frame, rate))) / fps);
    last = frame;
  };
  const observation = { ...emptyObservation(0), rate, framesPerSecond: fps };
  for (let count = 0; count < 86_400 * fps; count++) {
    observation.frame = ((first + count) % framesPerDay(rate)) + 0.5;
    observation.atS = (count + 0.5) / fps + random.between(-1e-6, 1e-6);
    engine.observe(observation);
    engine.advance((count + 1) / fps);
    moment.nowS = (count + 1) / fps;
    for (output.service(moment); output.dueS < (count + 2) / fps; output.service(moment)) moment.nowS = output.dueS;
  }
  expect(events).toEqual(['lock']);
  expect(found.breaks).toBe(0);
  expect(found.sequences).toBeGreaterThan(43_200 * fps - 5);
  expect(found.worstUs).toBeLessThan(10);
});
