import type { OutputLine } from './output-line.js';

export class SimulatedLine implements OutputLine {
  on = false;
  /** How often it has gone from off to on. */
  rises = 0;
  private closed = false;

  set(on: boolean): void {
    if (this.closed) return;
    if (on && !this.on) this.rises++;
    this.on = on;
  }

  close(): void {
    this.set(false);
    this.closed = true;
  }
}
