import type { ButtonName } from '../pins.js';
import type { ControlListener, Controls } from './controls.js';

/** Reports at the next poll what it was told as a listener. */
export class SimulatedControls implements Controls, ControlListener {
  readonly name = 'simulated';
  readonly pollMs = 10;
  private readonly waiting: ((listener: ControlListener) => void)[] = [];

  setButton(name: ButtonName, down: boolean): void {
    this.waiting.push((listener) => listener.setButton(name, down));
  }

  turn(clicks: number): void {
    this.waiting.push((listener) => listener.turn(clicks));
  }

  poll(_nowMs: number, listener: ControlListener): void {
    for (const tell of this.waiting.splice(0)) tell(listener);
  }

  close(): void {
    this.waiting.length = 0;
  }
}
