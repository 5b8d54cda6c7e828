import type { DisplayKind, Picture } from '../../../drivers/display/display.js';
import { OLED, TFT } from '../../../drivers/pins.js';
import type { Scene } from '../page.js';
import { Canvas } from './canvas.js';
import { drawOled } from './oled.js';
import { drawTft } from './tft.js';

const LAYOUTS = { oled: { ...OLED, draw: drawOled }, tft: { ...TFT, draw: drawTft } };

/** Keeps one picture, and draws it again only when the scene or the display is another. */
export class Painter {
  private canvas = new Canvas(0, 0);
  private drawn = '';
  private revision = 0;

  paint(scene: Scene, kind: DisplayKind): Picture & { readonly revision: number } {
    const { width, height, draw } = LAYOUTS[kind];
    const wanted = kind + JSON.stringify(scene);
    if (wanted !== this.drawn) {
      if (this.canvas.width !== width) this.canvas = new Canvas(width, height);
      draw(this.canvas, scene);
      this.drawn = wanted;
      this.revision++;
    }
    return { width, height, pixels: this.canvas.pixels, revision: this.revision };
  }
}
