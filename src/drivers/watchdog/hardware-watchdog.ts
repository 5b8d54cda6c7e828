import { closeSync, constants, openSync } from 'node:fs';
import { DeviceError } from '../device-error.js';
import { writeDescriptor } from '../system/descriptor.js';
import { errnoName, errnoText, resultOf } from '../system/errno.js';
import type { Watchdog } from './watchdog.js';

export const WATCHDOG_PATH = '/dev/watchdog';

const FOOD = Uint8Array.of(0);
/** The kernel disarms it on close only if this was written last. */
const MAGIC_CLOSE = new TextEncoder().encode('V');

const FAULTS: Readonly<Record<string, readonly [string, string]>> = {
  ENOENT: ['there is no watchdog', 'Load its driver (bcm2835_wdt on a Pi), or turn the watchdog setting off.'],
  EACCES: ['this user may not open the watchdog', 'Give it to the user with a udev rule, or run as root.'],
  EBUSY: ['another program holds the watchdog', 'Stop that program; for systemd, set RuntimeWatchdogSec=0.'],
};

/** `result` is minus errno. */
export function watchdogError(path: string, result: number): DeviceError {
  const [reason, remedy] = FAULTS[errnoName(result)] ?? [errnoText(result), 'Run "timekeeper doctor".'];
  return new DeviceError(path, reason, remedy);
}

/** Arms the kernel's watchdog, or throws a DeviceError. */
export function openHardwareWatchdog(path: string = WATCHDOG_PATH): Watchdog {
  let descriptor: number | null;
  try {
    descriptor = openSync(path, constants.O_WRONLY);
  } catch (error) {
    throw watchdogError(path, resultOf(error));
  }
  return {
    feed(): void {
      const result = descriptor === null ? 0 : writeDescriptor(descriptor, FOOD, 1);
      if (result < 0) throw watchdogError(path, result);
    },
    close(): void {
      if (descriptor === null) return;
      writeDescriptor(descriptor, MAGIC_CLOSE, 1);
      closeSync(descriptor);
      descriptor = null;
    },
  };
}
