import { expect, test } from 'vitest';
import { Deck } from '../../../src/drivers/audio/deck.js';
import { DEFAULT_SETTINGS } from '../../../src/engine/settings/schema.js';
import { VirtualRig } from '../../../src/runtime/virtual-rig.js';
import { terminalPicture } from '../../../src/ui/terminal/terminal-picture.js';

test('the terminal view fits its window, shows the newest of the log, and passes on no control character', () => {
  const rig = new VirtualRig({ settings: DEFAULT_SETTINGS, source: new Deck(48_000, { playing: true }) });
  rig.runFor(1.02);
  const devices = [{ role: 'midi', name: 'x', state: 'missing', problem: 'it has gone. '.repeat(8) }] as const;
  const status = { ...rig.status(), simulated: true, uptimeS: 1, devices, counters: {} };
  const events = Array.from({ length: 50 }, (_, id) => ({
    id,
    time: '2026-01-01T00:00:00Z',
    severity: 'info',
    message: `peer \x1b[2J${id}`,
  }));
  const linesAt = (columns: number, rows: number) =>
    terminalPicture(status, events, 'http://127.0.0.1:1', { columns, rows }).map(({ text }) => text);

  const lines = linesAt(79, 24);
  expect(lines).toHaveLength(24);
  expect(lines.join('\n')).toMatch(/LOCKED[\s\S]*10:00:01:00 {2}25 fps[\s\S]*LTC A +running[\s\S]*midi: it has gone/);
  expect(lines.at(-1)).toMatch(/peer {2}\[2J49$/);
  expect(linesAt(30, 5).map((line) => line.length <= 30)).toEqual(Array(5).fill(true));
});
