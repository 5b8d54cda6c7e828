import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { VirtualClock } from '../../src/drivers/clock/virtual-clock.js';
import { openHardwareWatchdog } from '../../src/drivers/watchdog/hardware-watchdog.js';
import { SimulatedWatchdog } from '../../src/drivers/watchdog/simulated-watchdog.js';
import { watchdogContract } from '../contract/watchdog.js';
import { scratchFolder } from '../support/cli.js';
import { needs, notSet } from '../support/needs.js';

describe('the hardware watchdog, with a file in its place', () => {
  watchdogContract(() => {
    const path = join(scratchFolder(), 'watchdog');
    writeFileSync(path, '');
    const state = () => {
      const written = readFileSync(path, 'latin1');
      return { feeds: written.replace('V', '').length, isArmed: !written.endsWith('V') };
    };
    return { watchdog: openHardwareWatchdog(path), state };
  });

  test('names a missing device, and does not create it', () => {
    const path = join(scratchFolder(), 'none');
    expect(() => openHardwareWatchdog(path)).toThrow(`${path}: there is no watchdog. Load its driver`);
  });
});

describe('a wired watchdog', () => {
  needs(notSet('TIMEKEEPER_HIL_WATCHDOG', 'a watchdog, such as watchdog0, that may restart this computer'));

  test('is armed by opening and disarmed by closing', () => {
    const name = process.env.TIMEKEEPER_HIL_WATCHDOG;
    const state = () => readFileSync(`/sys/class/watchdog/${name}/state`, 'utf8').trim();
    const watchdog = openHardwareWatchdog(`/dev/${name}`);
    try {
      watchdog.feed();
      expect(state()).toBe('active');
    } finally {
      watchdog.close();
    }
    expect(state()).toBe('inactive');
  });
});

describe('the simulated watchdog', () => {
  watchdogContract(() => {
    const watchdog = new SimulatedWatchdog(new VirtualClock());
    return { watchdog, state: () => ({ feeds: watchdog.feeds, isArmed: watchdog.isArmed }) };
  });

  test('fires once it goes unfed, and a late meal does not undo that', () => {
    const clock = new VirtualClock();
    const watchdog = new SimulatedWatchdog(clock, 15);
    const fired = [14, 28, 44, 45].map((timeS) => {
      clock.sleepUntil(timeS);
      watchdog.feed();
      return watchdog.hasFired;
    });
    expect(fired).toEqual([false, false, true, true]);
  });
});
