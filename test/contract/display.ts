import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import type { Display } from '../../src/drivers/display/display.js';
import { OLED, TFT } from '../../src/drivers/pins.js';

export function blankPicture(kind) {
  const { width, height } = kind === 'oled' ? OLED : TFT;
  return { width, height, pixels: new Uint16Array(width * height) };
}

/** `glass` is what a person would see: the pixels (all white on the OLED), and how bright a white one is. */
export function displayContract(
  open: () => Promise<{ display: Display; glass(): { pixels: Uint16Array; light: number } }>,
) {
  test('shows each picture, whatever part of the last one changed', async () => {
    const { display, glass } = await open();
    onTestFinished(() => display.close());
    const picture = blankPicture(display.kind);
    const colour = display.kind === 'oled' ? fc.constantFrom(0, 0xffff) : fc.nat(0xffff);
    const stroke = fc.tuple(fc.nat(picture.pixels.length - 1), fc.nat(3 * picture.width), colour);
    const shows = async (strokes) => {
      for (const [start, length, pixel] of strokes) picture.pixels.fill(pixel, start, start + length + 1);
      await display.show(picture, 1);
      const { pixels } = glass();
      expect(picture.pixels.findIndex((pixel, i) => pixel !== pixels[i])).toBe(-1);
    };
    await fc.assert(fc.asyncProperty(fc.array(stroke), shows), { numRuns: 25 });
  });

  test('dims without a new picture, stays legible, and is dark once closed', async () => {
    const { display, glass } = await open();
    const picture = blankPicture(display.kind);
    picture.pixels.fill(0xffff);
    await display.show(picture, 1);
    const full = glass().light;
    await display.show(picture, 0.025);
    expect(glass().light).toBeLessThan(full / 2);
    expect(glass().pixels.every(Boolean)).toBe(true);
    await display.close();
    expect(glass().pixels.some(Boolean)).toBe(false);
  });
}
