// The buttons and the encoder read straight from the pins. Each contact pulls its pin low.
import type { Rpio } from '../gpio/rpio.js';
import { BUTTONS, type ButtonName, ENCODER } from '../pins.js';
import type { ControlListener, Controls } from './controls.js';

const DEBOUNCE_MS = 10;

/** The encoder's contacts A and B as two bits, by their place in a clockwise turn: neither, A, both, B. */
const PHASE_OF = [0, 3, 1, 2];
/** Quarter steps for each change of phase. Two phases on is a missed sample, whose direction is not known. */
const QUARTERS = [0, 1, 0, -1];

interface Contact {
  readonly name: ButtonName;
  readonly gpio: number;
  down: boolean;
  /** Null while the pin agrees with `down`. */
  differsSinceMs: number | null;
}

export class PinControls implements Controls {
  readonly name = 'rpio';
  readonly pollMs = 1;
  private readonly contacts = Object.entries(BUTTONS).map(
    ([name, { gpio }]): Contact => ({ name: name as ButtonName, gpio, down: false, differsSinceMs: null }),
  );
  private readonly pins = [...this.contacts.map(({ gpio }) => gpio), ENCODER.gpio.a, ENCODER.gpio.b];
  private phase = 0;
  private quarters = 0;

  constructor(private readonly rpio: Rpio) {
    for (const gpio of this.pins) rpio.open(gpio, rpio.INPUT, rpio.PULL_UP);
  }

  poll(nowMs: number, listener: ControlListener): void {
    for (const contact of this.contacts) this.debounce(contact, nowMs, listener);
    this.followEncoder(listener);
  }

  close(): void {
    for (const gpio of this.pins.splice(0)) this.rpio.close(gpio);
  }

  private closed(gpio: number): boolean {
    return this.rpio.read(gpio) === 0;
  }

  private debounce(contact: Contact, nowMs: number, listener: ControlListener): void {
    if (this.closed(contact.gpio) === contact.down) contact.differsSinceMs = null;
    else contact.differsSinceMs ??= nowMs;
    if (contact.differsSinceMs === null || nowMs - contact.differsSinceMs < DEBOUNCE_MS) return;
    contact.down = !contact.down;
    contact.differsSinceMs = null;
    listener.setButton(contact.name, contact.down);
  }

  /** Bounce steps back and forth, and so adds up to nothing. A click counts when the knob comes to rest. */
  private followEncoder(listener: ControlListener): void {
    const phase = PHASE_OF[2 * Number(this.closed(ENCODER.gpio.a)) + Number(this.closed(ENCODER.gpio.b))];
    this.quarters += QUARTERS[(phase - this.phase + 4) % 4];
    this.phase = phase;
    if (phase !== 0) return;
    if (Math.abs(this.quarters) >= 2) listener.turn(Math.sign(this.quarters));
    this.quarters = 0;
  }
}
