// The Pi's own pins through `rpio`, an optional package under the GPL. It loads in one thread only.
import { createRequire } from 'node:module';
import { messageOf } from '../../engine/errors.js';
import { DeviceError } from '../device-error.js';
import { readAttribute } from '../system/sysfs.js';
import type { OutputLine } from './output-line.js';

/** The part that is used. Its `poll` is not, because that can freeze the event loop. */
export interface Rpio {
  readonly INPUT: number;
  readonly OUTPUT: number;
  readonly PULL_UP: number;
  open(gpio: number, mode: number, initial: number): void;
  read(gpio: number): number;
  write(gpio: number, level: number): void;
  close(gpio: number): void;
}

interface RpioModule extends Rpio {
  init(options: { mapping: 'gpio'; mock: false; close_on_exit: false }): void;
}

/** It would take a Pi 5, or another maker's board, for one of these; and on any other computer it becomes a mock. */
const KNOWN_CHIPS = /brcm,bcm(283[5-7]|2711)/;

let loaded: Rpio | null = null;

function rpioError(reason: string): DeviceError {
  return new DeviceError(
    'GPIO through rpio',
    reason,
    'Load the timekeeper overlay, or use a Pi 4 or CM4 with the rpio package and access to /dev/gpiomem.',
  );
}

function initialise(root: string): Rpio {
  if (!KNOWN_CHIPS.test(readAttribute(root, 'proc/device-tree/compatible') ?? ''))
    throw new Error('this computer is not a Raspberry Pi 4 or older');
  const rpio: RpioModule = createRequire(import.meta.url)('rpio');
  rpio.init({ mapping: 'gpio', mock: false, close_on_exit: false });
  return rpio;
}

export function loadRpio(root = '/'): Rpio {
  try {
    loaded ??= initialise(root);
    return loaded;
  } catch (error) {
    throw rpioError(messageOf(error).split('\n')[0]);
  }
}

export function openRpioLine(rpio: Rpio, gpio: number): OutputLine {
  let closed = false;
  rpio.open(gpio, rpio.OUTPUT, 0);
  return {
    set(on): void {
      if (!closed) rpio.write(gpio, Number(on));
    },
    close(): void {
      if (closed) return;
      closed = true;
      rpio.write(gpio, 0);
      rpio.close(gpio);
    },
  };
}
