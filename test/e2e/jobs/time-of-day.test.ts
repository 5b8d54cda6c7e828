// Follows docs/how-to/time-of-day.md.
import { expect, test } from 'vitest';
import { eventually, runBox } from '../../support/box/run.js';

const DAY_S = 86_400;
const TOKYO_S = 9 * 3600;
const STEP_S = 3600;

test('a box jammed to the time of day keeps it when the clock is set, until it is jammed again', async () => {
  const box = await runBox(['--sim']);
  const expectAheadOfUtc = (aheadS: number) =>
    eventually(async () => {
      const { frame } = await box.status();
      const errorS = ((frame ?? Number.NaN) / 25 - aheadS - Date.now() / 1000) % DAY_S;
      expect(Math.min(Math.abs(errorS), DAY_S - Math.abs(errorS))).toBeLessThan(0.08);
    });

  await box.set({ 'output.rate': '25', 'clock.zone': 'Asia/Tokyo', source: 'clock', mode: 'jam', 'jam.mode': 'once' });
  const { rate, userBits } = await box.untilState('jammed');
  await expectAheadOfUtc(TOKYO_S);
  const dateInTokyo = (agoMs: number) =>
    new Date(Date.now() - agoMs + 1000 * TOKYO_S).toISOString().slice(2, 10).replaceAll('-', '');
  expect(rate).toBe('25');
  expect([dateInTokyo(0), dateInTokyo(120_000)]).toContain(userBits?.slice(2));

  await box.inject({ stepClockMs: 1000 * STEP_S });
  await box.until('saw the clock move', ({ inputs }) => inputs.find(({ name }) => name === 'clock')?.jumps);
  await expectAheadOfUtc(TOKYO_S);
  await box.request('POST', '/api/command', { command: 'jam' });
  await expectAheadOfUtc(TOKYO_S + STEP_S);
});
