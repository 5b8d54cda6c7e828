import { expect, test } from 'vitest';
import { runBox } from '../support/box/run.js';

test("the operator's change to a --default outlives a restart, and a factory reset goes back to it", async () => {
  const args = ['--sim', '--default', 'freewheel=5s', '--default', 'panel.brightness=50'];
  const first = await runBox(args);
  await first.set({ freewheel: '2s' });
  await first.stop();
  const box = await runBox(args, {}, { dataDir: first.dataDir });
  expect(await box.request('GET', '/api/settings')).toMatchObject({ freewheel: '2s', 'panel.brightness': 50 });
  await box.request('PUT', '/api/presets/short');
  await box.set({ freewheel: '9s' });
  await box.request('POST', '/api/presets/short/load');
  expect(await box.request('GET', '/api/settings')).toMatchObject({ freewheel: '2s' });
  await box.request('POST', '/api/factory-reset');
  expect(await box.request('GET', '/api/settings')).toMatchObject({ freewheel: '5s', 'panel.brightness': 50 });
});
