import { expect, test } from 'vitest';
import type { Clock } from '../../src/drivers/clock/clock.js';

export function clockContract(clock: Clock) {
  test('never wakes early', () => {
    for (const waitS of [1e-6, 0.0003, 0.004]) {
      const deadlineS = clock.nowS() + waitS;
      clock.sleepUntil(deadlineS);
      expect(clock.nowS()).toBeGreaterThanOrEqual(deadlineS);
    }
  });

  test.each([0, -1, -Infinity, Number.NaN])('neither waits nor runs backwards for the instant %d', (instantS) => {
    const beforeS = clock.nowS();
    clock.sleepUntil(instantS);
    expect(clock.nowS()).toBeGreaterThanOrEqual(beforeS);
  });
}
