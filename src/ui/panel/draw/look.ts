import type { Tone } from '../page.js';
import type { Canvas, Rect } from './canvas.js';
import type { Font } from './font.js';

export const BLACK = 0;

/** What the drawing that both displays share needs to know of one of them. */
export interface Look {
  readonly colours: Readonly<Record<Tone, number>>;
  /** The unlit part of a meter or a scroll bar. */
  readonly track: number;
  readonly text: Font;
  /** For sentences. */
  readonly small: Font;
  /** For a value being entered, largest first. */
  readonly entry: readonly Font[];
  readonly rowHeight: number;
  readonly lineHeight: number;
  /** The space between a plate's edge and its text. */
  readonly padding: number;
  /** The thickness of an outline. */
  readonly rule: number;
}

export interface Surface {
  readonly canvas: Canvas;
  readonly look: Look;
}

/** The band of `rect` that starts `down` from its top. */
export function band(rect: Rect, down: number, height: number): Rect {
  return { ...rect, y: rect.y + down, height };
}

/** What is left of `rect` without so much of its left and right. */
export function trim(rect: Rect, left: number, right: number): Rect {
  return { ...rect, x: rect.x + left, width: rect.width - left - right };
}
