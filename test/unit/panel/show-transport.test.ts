import { expect, test } from 'vitest';
import { audioDeviceOf, midiPortOf } from '../../../src/runtime/device-choice.js';
import { makeBox, Operator, sampleShow, settled } from '../../support/panel/bench.js';

test('a CueMaster takes the lead, goes to a song and runs the show, all from its panel', async () => {
  const { box, rig } = makeBox({ product: 'cuemaster' });
  const compiled = sampleShow();
  const operator = new Operator(box, { show: { compiled: () => compiled, armed: () => false } });
  operator.press('transport');
  expect(box.settings.current.mode).toBe('chase');
  operator.agree();
  await settled();
  rig.runFor(0.1);
  expect(box.status().state).toBe('generating');
  operator.press('transport');
  rig.runFor(0.1);
  operator.press('select');
  operator.choose('Transport', 'Go to song…', 'Northern Lights');
  operator.press('transport');
  rig.runFor(0.5);
  expect(box.status()).toMatchObject({ state: 'generating', timecode: expect.stringMatching(/^10:00:00:/) });
});

test('a CueKeeper looks for no card or MIDI port, unless one is named', () => {
  const settings = makeBox({ product: 'cuekeeper', 'midi.port': '/dev/ttyUSB0' }).box.settings.current;
  expect([audioDeviceOf(settings, false).kind, midiPortOf(settings, false).kind]).toEqual(['off', 'real']);
});
