import type { Display, DisplayKind, Picture } from './display.js';

export class SimulatedDisplay implements Display {
  readonly name = 'simulated';
  pixels = new Uint16Array();
  brightness = 0;

  constructor(readonly kind: DisplayKind) {}

  async show(picture: Picture, brightness: number): Promise<void> {
    this.pixels = picture.pixels.slice();
    this.brightness = brightness;
  }

  async close(): Promise<void> {
    this.pixels.fill(0);
  }
}
