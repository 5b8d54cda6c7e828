// The manual's pictures are the expected images. After a deliberate change, run with UPDATE_PICTURES=1 and look at them.
import { readFileSync, writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import { Painter } from '../../../src/ui/panel/draw/painter.js';
import { SHEETS } from '../../support/panel/sample-scenes.js';

const GAP = 12;
const TILES = { tft: { top: GAP, left: 0, zoom: 1 }, oled: { top: 240 + 2 * GAP, left: 32, zoom: 2 } };

function imageOf(scene, kind) {
  const { width, height, pixels } = new Painter().paint(scene, kind);
  const { zoom } = TILES[kind];
  const image = new PNG({ width: width * zoom, height: height * zoom });
  for (let i = 0; i < image.width * image.height; i++) {
    const pixel = pixels[Math.floor(i / image.width / zoom) * width + Math.floor((i % image.width) / zoom)];
    image.data.writeUInt32BE(
      (((pixel & 0xf800) << 16) | ((pixel & 0x7e0) << 13) | ((pixel & 31) << 11) | 255) >>> 0,
      4 * i,
    );
  }
  return image;
}

function tilesOf(scenes) {
  return Object.entries(scenes).flatMap(([name, scene], column) =>
    Object.entries(TILES).map(([kind, { top, left }]) => ({
      name: `${name} on the ${kind}`,
      image: imageOf(scene, kind),
      x: GAP + column * (320 + GAP) + left,
      y: top,
    })),
  );
}

function writeSheet(path, tiles) {
  const sheet = new PNG({ width: GAP + (tiles.length / 2) * (320 + GAP), height: 240 + 128 + 3 * GAP });
  sheet.data.fill(Buffer.from([0x38, 0x3c, 0x44, 0xff]));
  for (const { image, x, y } of tiles) PNG.bitblt(image, sheet, 0, 0, image.width, image.height, x, y);
  writeFileSync(path, PNG.sync.write(sheet, { colorType: 2, filterType: 0, deflateStrategy: 0 }));
}

describe('the panel', () => {
  it.each(Object.keys(SHEETS))('draws the %s sheet as the manual shows it', (sheetName) => {
    const path = new URL(`../../../docs/images/panel-${sheetName}.png`, import.meta.url);
    const tiles = tilesOf(SHEETS[sheetName]());
    if (process.env.UPDATE_PICTURES) writeSheet(path, tiles);
    const sheet = PNG.sync.read(readFileSync(path));
    const differing = tiles.filter(({ image, x, y }) => {
      const expected = new PNG({ width: image.width, height: image.height });
      PNG.bitblt(sheet, expected, x, y, image.width, image.height, 0, 0);
      return !expected.data.equals(image.data);
    });
    expect(differing.map(({ name }) => name)).toEqual([]);
  });

  it('tells lock, freewheel, jam and loss apart in one colour, by the badge alone', () => {
    const badges = Object.values(SHEETS.states()).map((scene) =>
      new Painter().paint(scene, 'oled').pixels.slice(0, 128 * 11),
    );
    badges.forEach((badge, i) => {
      for (const other of badges.slice(0, i))
        expect(badge.filter((pixel, at) => pixel !== other[at]).length).toBeGreaterThan(150);
    });
  });

  it('moves the OLED picture against burn-in without losing a pixel', () => {
    for (const scene of Object.values(SHEETS).flatMap((sheet) => Object.values(sheet()))) {
      const pictures = [0, 1, 2, 3].map((orbit) => new Painter().paint({ ...scene, orbit }, 'oled').pixels);
      expect(new Set(pictures.map((pixels) => pixels.findIndex(Boolean))).size).toBe(4);
      expect(new Set(pictures.map((pixels) => pixels.filter(Boolean).length)).size, JSON.stringify(scene.page)).toBe(1);
    }
  });
});
