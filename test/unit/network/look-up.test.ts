import { lookup } from 'node:dns/promises';
import { setImmediate as turn } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { systemClock } from '../../../src/drivers/clock/system-clock.js';
import { formatPlace } from '../../../src/engine/network/address.js';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { OscTargets } from '../../../src/runtime/show/osc-targets.js';

vi.mock('node:dns/promises', () => ({ lookup: vi.fn() }));

it("follows a cue's OSC receiver to a new address, and keeps that while its name is not found", async () => {
  let nowS = 0;
  vi.spyOn(systemClock, 'nowS').mockImplementation(() => nowS);
  const told: unknown[] = [];
  const targets = new OscTargets(([place]) => told.push(place && formatPlace(place)));
  const problems = [];
  for (const address of [null, '10.0.0.5', '10.0.0.5', '10.0.0.6', null]) {
    vi.mocked(lookup).mockImplementation(async () => (address ? { address } : Promise.reject(new Error('ENOTFOUND'))));
    targets.follow({ ...DEFAULT_SETTINGS, 'cues.osc1': 'playback.local:53000', 'cues.osc2': '10.0.0.7:0' });
    await turn();
    problems.push(targets.problemOf(1));
    nowS += 5;
  }
  expect(told).toEqual([null, '10.0.0.5:53000', '10.0.0.6:53000']);
  expect(problems).toEqual([expect.stringContaining('no host of that name'), null, null, null, null]);
  expect([2, 3].map((target) => targets.problemOf(target))).toEqual([
    expect.stringContaining('port 0'),
    'cues.osc3 is off',
  ]);
});
