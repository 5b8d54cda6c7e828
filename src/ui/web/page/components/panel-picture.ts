// The panel's state as the stream gives it, and its pixels as a canvas takes them.
import type { PanelState, PixelPatch } from '../../messages.js';
import { useValue } from '../box/observable.js';
import { access, topic } from '../box/stream.js';

const [full, forGuests] = ['panel', 'panel-guest'].map((name) =>
  topic<PanelState>(name, (before, news) => ({ ...before, ...news })),
);

export function usePanel(): PanelState | undefined {
  return useValue(useValue(access).allowed ? full : forGuests);
}

/** A Blob and a Response would be shorter, but on a busy machine they put the picture seconds behind. */
async function inflate(base64: string, length: number): Promise<ArrayBuffer> {
  const { readable, writable } = new DecompressionStream('deflate');
  const [writer, reader, bytes] = [writable.getWriter(), readable.getReader(), new Uint8Array(length)];
  writer.write(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));
  writer.close();
  for (let at = 0, part = await reader.read(); !part.done; at += part.value.length, part = await reader.read())
    bytes.set(part.value, at);
  return bytes.buffer;
}

async function imageOf({ width, height, pixels }: PanelState | PixelPatch): Promise<ImageData> {
  const [colours, image] = [new Uint16Array(await inflate(pixels, 2 * width * height)), new ImageData(width, height)];
  const { data } = image;
  for (let i = 0; i < colours.length; i++) {
    data[4 * i] = ((colours[i] >> 11) * 255) / 31;
    data[4 * i + 1] = (((colours[i] >> 5) & 63) * 255) / 63;
    data[4 * i + 2] = ((colours[i] & 31) * 255) / 31;
    data[4 * i + 3] = 255;
  }
  return image;
}

/** Draws in order, and skips whatever a slow phone has fallen behind on. */
export class PanelPainter {
  private drawing = Promise.resolve();
  private newest: PanelState | undefined;
  private base: { pixels: string; image: ImageData } | undefined;

  paint(canvas: HTMLCanvasElement | null, panel: PanelState): void {
    this.newest = panel;
    this.drawing = this.drawing.then(async () => {
      if (this.newest !== panel) return;
      if (this.base?.pixels !== panel.pixels) this.base = { pixels: panel.pixels, image: await imageOf(panel) };
      const patch = panel.patch && ([await imageOf(panel.patch), panel.patch.x, panel.patch.y] as const);
      const context = canvas?.getContext('2d');
      context?.putImageData(this.base.image, 0, 0);
      if (patch) context?.putImageData(...patch);
    });
  }
}
