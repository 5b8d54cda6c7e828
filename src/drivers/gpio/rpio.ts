// The Pi's own pins through `rpio`, an optional package under the GPL. It loads in one thread only.
import { createRequire } from 'node:module';
import { messageOf } from '../../engine/errors.js';
import { DeviceError } from '../device-error.js';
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
  once(event: 'warn', listener: () => void): void;
  removeAllListeners(event: 'warn'): void;
}

let loaded: Rpio | null = null;

function rpioError(reason: string): DeviceError {
  return new DeviceError(
    'GPIO through rpio',
    reason,
    'Load the timekeeper overlay, or use a Pi 4 or CM4 with the rpio package and access to /dev/gpiomem.',
  );
}

function initialise(): Rpio {
  const rpio: RpioModule = createRequire(import.meta.url)('rpio');
  // Off a Pi it only warns, and goes on as a mock. Throwing from the warning stops that.
  rpio.removeAllListeners('warn');
  rpio.once('warn', () => {
    throw new Error('this computer is not a Raspberry Pi');
  });
  rpio.init({ mapping: 'gpio', mock: false, close_on_exit: false });
  return rpio;
}

export function loadRpio(): Rpio {
  try {
    loaded ??= initialise();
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
