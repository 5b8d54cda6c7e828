// The panel's picture for the stream: a whole one now and then, and between them only the part that differs from it.
import { deflateSync } from 'node:zlib';
import type { PanelView } from '../panel-view.js';
import type { PanelState, PixelPatch } from './messages.js';

type Picture = ReturnType<PanelView['picture']>;
type Area = Omit<PixelPatch, 'pixels'>;

/** Past this share of the screen, it is better to start again from a whole picture. */
const LARGEST_PATCH = 1 / 12;

function pack(pixels: Uint16Array): string {
  return deflateSync(pixels, { level: 1 }).toString('base64');
}

function changedArea(before: Uint16Array, { width, height, pixels }: Picture): Area | null {
  let [left, right, top, bottom] = [width, -1, height, -1];
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      if (pixels[at] === before[at]) continue;
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = y;
    }
  }
  return bottom < 0 ? null : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

function patchOf(picture: Picture, area: Area): PixelPatch {
  const pixels = new Uint16Array(area.width * area.height);
  for (let row = 0; row < area.height; row++) {
    const start = (area.y + row) * picture.width + area.x;
    pixels.set(picture.pixels.subarray(start, start + area.width), row * area.width);
  }
  return { ...area, pixels: pack(pixels) };
}

function surroundingsOf(view: PanelView): Pick<PanelState, 'description' | 'leds' | 'buttons'> {
  return { description: view.describe(), leds: view.leds(), buttons: view.buttons };
}

export function panelStateOf(view: PanelView): PanelState {
  const { width, height, pixels } = view.picture();
  return { width, height, pixels: pack(pixels), patch: null, ...surroundingsOf(view) };
}

export class PanelMirror {
  private base = { width: 0, height: 0, pixels: '' };
  private basePixels = new Uint16Array();
  private patch: PixelPatch | null = null;
  private revision = Number.NaN;

  constructor(private readonly view: PanelView) {}

  /** What replaces the same fields of the last message. */
  news(): Partial<PanelState> {
    const before = this.base;
    this.look();
    return { ...(this.base !== before && this.base), patch: this.patch, ...surroundingsOf(this.view) };
  }

  /** All of it, as of the last news. */
  whole(): PanelState {
    return { ...this.base, patch: this.patch, ...surroundingsOf(this.view) };
  }

  private look(): void {
    const picture = this.view.picture();
    const { width, height, pixels, revision } = picture;
    const sameSize = width === this.base.width && height === this.base.height;
    if (sameSize && revision === this.revision) return;
    this.revision = revision;
    const area = sameSize ? changedArea(this.basePixels, picture) : { x: 0, y: 0, width, height };
    if (!area || area.width * area.height <= LARGEST_PATCH * pixels.length) {
      this.patch = area && patchOf(picture, area);
      return;
    }
    this.base = { width, height, pixels: pack(pixels) };
    this.basePixels = pixels.slice();
    this.patch = null;
  }
}
