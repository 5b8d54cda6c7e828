import { expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { CuesPart } from '../../support/shows/cues.js';
import { Show } from '../../support/shows/show.js';
import { verdictOn } from '../../support/shows/verdict.js';

test('a seeded show catches cues and MIDI clock that are out of place', () => {
  const part = new CuesPart();
  const show = new Show(1, [part]);
  part.player.configure({ ...DEFAULT_SETTINGS, 'cues.delay': 600, 'midiclock.delay': 20 });
  const verdict = verdictOn(show.run()).join('\n');
  for (const fault of ['had not just passed it', 'its cue did not fire', 'the output was not there'])
    expect(verdict).toContain(fault);
});
