import { expect, test } from 'vitest';
import type { Watchdog } from '../../src/drivers/watchdog/watchdog.js';

export interface WatchdogRig {
  watchdog: Watchdog;
  state(): { feeds: number; isArmed: boolean };
}

export function watchdogContract(makeRig: () => WatchdogRig) {
  test('is armed from the start, and stays so while it is fed', () => {
    const { watchdog, state } = makeRig();
    expect(state()).toEqual({ feeds: 0, isArmed: true });
    watchdog.feed();
    watchdog.feed();
    expect(state()).toEqual({ feeds: 2, isArmed: true });
    watchdog.close();
  });

  test('is disarmed for good by closing', () => {
    const { watchdog, state } = makeRig();
    watchdog.close();
    watchdog.feed();
    watchdog.close();
    expect(state()).toEqual({ feeds: 0, isArmed: false });
  });
}
