import type { ContactName, LedName } from '../pins.js';

export type LineName = LedName | ContactName | 'heartbeat' | 'dacEnable';

/** One on-or-off output: an LED, a contact, the relay's heartbeat or the DAC's enable. It is off once opened. */
export interface OutputLine {
  /** Does nothing if the line is already so, or closed. Throws a DeviceError if the line has gone. */
  set(on: boolean): void;
  /** Turns it off and lets go of it. */
  close(): void;
}
