// Which driver each setting stands for.
import type { Controls } from '../../../drivers/buttons/controls.js';
import { hasEvdevControls, openEvdevControls } from '../../../drivers/buttons/evdev.js';
import { PinControls } from '../../../drivers/buttons/pin-controls.js';
import type { Display, DisplayKind } from '../../../drivers/display/display.js';
import { findFramebuffer, openFramebuffer } from '../../../drivers/display/framebuffer.js';
import { openOled } from '../../../drivers/display/oled.js';
import { openBackgroundLine } from '../../../drivers/gpio/kernel-line.js';
import type { OutputLine } from '../../../drivers/gpio/output-line.js';
import { loadRpio, openRpioLine } from '../../../drivers/gpio/rpio.js';
import type { LedName } from '../../../drivers/pins.js';

/** Each throws a DeviceError if its device is not there. */
export interface PanelDrivers {
  openDisplay(choice: DisplayKind | 'auto'): Promise<Display>;
  openControls(choice: 'auto' | 'evdev' | 'rpio'): Controls;
  /** Without a `gpio`, it is the board's own LED. */
  openLed(name: LedName, gpio: number | undefined): OutputLine;
}

export const REAL_DRIVERS: PanelDrivers = {
  openDisplay: (choice) =>
    choice === 'tft' || (choice === 'auto' && findFramebuffer()) ? openFramebuffer() : openOled(),
  // Where the overlay is loaded the kernel owns the pins, and rpio must leave them alone.
  openControls: (choice) =>
    choice === 'evdev' || (choice === 'auto' && hasEvdevControls()) ? openEvdevControls() : new PinControls(loadRpio()),
  openLed: (name, gpio) => (gpio === undefined ? openBackgroundLine(name) : openRpioLine(loadRpio(), gpio)),
};
