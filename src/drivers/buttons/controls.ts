import type { ButtonName } from '../pins.js';

/** Told of each change, after debouncing. */
export interface ControlListener {
  setButton(name: ButtonName, down: boolean): void;
  /** Above zero is clockwise. */
  turn(clicks: number): void;
}

/** The buttons and the encoder. */
export interface Controls {
  readonly name: string;
  /** How often `poll` must be called so that nothing is missed. */
  readonly pollMs: number;
  /** Reports what has happened since the last call, without waiting. Throws a DeviceError if the device has gone. */
  poll(nowMs: number, listener: ControlListener): void;
  close(): void;
}
