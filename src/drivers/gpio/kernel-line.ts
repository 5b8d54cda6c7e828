// Output lines through the kernel's LED class, as the overlay declares them. Any thread may open one.
import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../engine/errors.js';
import { DeviceError } from '../device-error.js';
import { CONTACTS, DAC_ENABLE, HEARTBEAT, LED_CLASS_DIR, LEDS } from '../pins.js';
import type { LineName, OutputLine } from './output-line.js';

const LINES = { ...LEDS, ...CONTACTS, heartbeat: HEARTBEAT, dacEnable: DAC_ENABLE };
const ON = Buffer.from('1');
const OFF = Buffer.from('0');

export function kernelLinePath(name: LineName, classDir: string = LED_CLASS_DIR): string {
  return join(classDir, LINES[name].sysfsName, 'brightness');
}

function lineError(name: LineName, cause: unknown): DeviceError {
  return new DeviceError(
    `Output line ${LINES[name].sysfsName}`,
    (cause as NodeJS.ErrnoException).code === 'ENOENT' ? 'the kernel has none of that name' : messageOf(cause),
    'Check that config.txt loads the timekeeper overlay, and that this user may write to the line.',
  );
}

function openBrightness(name: LineName, classDir: string): number {
  try {
    return openSync(kernelLinePath(name, classDir), constants.O_WRONLY);
  } catch (error) {
    throw lineError(name, error);
  }
}

/** `set` returns once the kernel has the level, and allocates nothing. On the expander it waits for the I2C bus. */
export function openKernelLine(name: LineName, classDir: string = LED_CLASS_DIR): OutputLine {
  let descriptor: number | null = openBrightness(name, classDir);
  let level: boolean | null = null;
  const set = (on: boolean): void => {
    if (descriptor === null || on === level) return;
    try {
      writeSync(descriptor, on ? ON : OFF, 0, 1, 0);
    } catch (error) {
      throw lineError(name, error);
    }
    level = on;
  };
  const close = (): void => {
    if (descriptor === null) return;
    try {
      set(false);
    } finally {
      closeSync(descriptor);
      descriptor = null;
    }
  };
  try {
    set(false);
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
  return { set, close };
}

// Background lines take turns, so that a stuck bus holds one thread of Node's pool and leaves the rest for storage.
let backgroundWrites: Promise<void> = Promise.resolve();

/**
 * `set` never waits, so the main thread can use it on the expander. A level that is replaced before the bus is free
 * is skipped, which suits an LED or the tally but not a pulse. A failed write is thrown by the next `set`.
 */
export function openBackgroundLine(name: LineName, classDir: string = LED_CLASS_DIR): OutputLine {
  closeSync(openBrightness(name, classDir));
  let wanted: boolean | null = null;
  let queued = false;
  let closed = false;
  let failure: DeviceError | null = null;
  const write = async (): Promise<void> => {
    queued = false;
    await writeFile(kernelLinePath(name, classDir), wanted ? ON : OFF, { flag: constants.O_WRONLY }).catch((error) => {
      failure = lineError(name, error);
    });
  };
  const request = (on: boolean): void => {
    if (on === wanted) return;
    wanted = on;
    if (!queued) backgroundWrites = backgroundWrites.then(write);
    queued = true;
  };
  request(false);
  return {
    set(on): void {
      if (closed) return;
      if (failure) throw failure;
      request(on);
    },
    close(): void {
      request(false);
      closed = true;
    },
  };
}
