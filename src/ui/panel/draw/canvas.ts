import type { Picture } from '../../../drivers/display/display.js';
import type { Font, Glyph } from './font.js';

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export function rgb565(hex: number): number {
  return ((hex >> 8) & 0xf800) | ((hex >> 5) & 0x07e0) | ((hex >> 3) & 0x001f);
}

function blend(under: number, over: number, ink: number): number {
  const mix = (mask: number): number => (((under & mask) * (255 - ink) + (over & mask) * ink) / 255) & mask;
  return mix(0xf800) | mix(0x07e0) | mix(0x001f);
}

export function inset({ x, y, width, height }: Rect, across: number, down: number = across): Rect {
  return { x: x + across, y: y + down, width: width - 2 * across, height: height - 2 * down };
}

/** Pixels to draw on. Whatever falls outside is left out. */
export class Canvas implements Picture {
  readonly pixels: Uint16Array;
  private shiftX = 0;
  private shiftY = 0;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.pixels = new Uint16Array(width * height);
  }

  /** Starts a picture in which everything is moved right and down by so many pixels. */
  clear(shiftX: number, shiftY: number): void {
    this.pixels.fill(0);
    this.shiftX = shiftX;
    this.shiftY = shiftY;
  }

  fill({ x, y, width, height }: Rect, colour: number): void {
    const left = Math.max(0, x + this.shiftX);
    const right = Math.min(this.width, x + this.shiftX + width);
    const bottom = Math.min(this.height, y + this.shiftY + height);
    for (let row = Math.max(0, y + this.shiftY); row < bottom && left < right; row++)
      this.pixels.fill(colour, row * this.width + left, row * this.width + right);
  }

  /** A filled rectangle with its corners taken off. */
  plate(rect: Rect, colour: number): void {
    this.fill(inset(rect, 1, 0), colour);
    this.fill(inset(rect, 0, 1), colour);
  }

  /** Writes in the middle of `rect`'s height, cut short to its width. Returns the width that it took. */
  text(text: string, font: Font, colour: number, rect: Rect, align: 'left' | 'centre' | 'right' = 'left'): number {
    const shown = font.fit(text.normalize(), rect.width);
    const width = font.widthOf(shown);
    let x = rect.x + Math.floor((rect.width - width) * { left: 0, centre: 0.5, right: 1 }[align]);
    const y = rect.y + Math.floor((rect.height - font.style.height) / 2);
    for (const character of shown) {
      const glyph = font.glyph(character);
      this.stamp(glyph, x + this.shiftX, y + this.shiftY, colour);
      x += glyph.width + font.style.gap;
    }
    return width;
  }

  private stamp({ width, height, ink }: Glyph, x: number, y: number, colour: number): void {
    const [columns, rows] = [Math.min(width, this.width - x), Math.min(height, this.height - y)];
    for (let row = Math.max(0, -y); row < rows; row++) {
      for (let column = Math.max(0, -x); column < columns; column++) {
        const amount = ink[row * width + column];
        const at = (y + row) * this.width + x + column;
        if (amount > 0) this.pixels[at] = amount === 255 ? colour : blend(this.pixels[at], colour, amount);
      }
    }
  }
}
