import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findFramebuffer, openFramebuffer } from '../../src/drivers/display/framebuffer.js';
import { openOled, startOledProcess } from '../../src/drivers/display/oled.js';
import { SimulatedDisplay } from '../../src/drivers/display/simulated-display.js';
import { Painter } from '../../src/ui/panel/draw/painter.js';
import { blankPicture, displayContract } from '../contract/display.js';
import { scratchFolder } from '../support/cli.js';
import { needs, noPackage, notSet } from '../support/needs.js';
import { SHEETS } from '../support/panel/sample-scenes.js';

describe('a simulated display', () =>
  displayContract(async () => {
    const display = new SimulatedDisplay('tft');
    return { display, glass: () => ({ pixels: display.pixels, light: display.brightness }) };
  }));

function glassOf(path, stride = 320) {
  const words = new Uint16Array(new Uint8Array(readFileSync(path)).buffer);
  const pixels = new Uint16Array(320 * 240).map((_, i) => words[Math.floor(i / 320) * stride + (i % 320)]);
  return { pixels, light: pixels[0] & 31 };
}

describe('the TFT, on a file that stands in for the framebuffer', () => {
  function standIn(attributes = {}) {
    const root = scratchFolder();
    const tft = { name: 'ili9341drmfb', virtual_size: '320,240', bits_per_pixel: 16, stride: 704, ...attributes };
    for (const [entry, values] of Object.entries({ fb0: { name: 'vc4drmfb' }, fb1: tft })) {
      mkdirSync(join(root, 'sys/class/graphics', entry), { recursive: true });
      for (const [name, value] of Object.entries(values))
        writeFileSync(join(root, 'sys/class/graphics', entry, name), `${value}\n`);
    }
    mkdirSync(join(root, 'dev'));
    const path = join(root, 'dev/fb1');
    const scribble = () => writeFileSync(path, Buffer.alloc(704 * 240, 0x55));
    scribble();
    return { root, scribble, glass: () => glassOf(path, 352) };
  }

  displayContract(async () => {
    const { root, glass } = standIn();
    return { display: await openFramebuffer(root), glass };
  });

  test('writes only the rows that changed', async () => {
    const { root, scribble, glass } = standIn();
    const display = await openFramebuffer(root);
    onTestFinished(() => display.close());
    const picture = blankPicture('tft');
    await display.show(picture, 1);
    scribble();
    for (const row of [7, 200]) picture.pixels[row * 320 + 5] = 1;
    await display.show(picture, 1);
    const { pixels } = glass();
    expect([...Array(240).keys()].filter((row) => pixels[row * 320] !== 0x5555)).toEqual([7, 200]);
  });

  test('says what is wrong with a missing or unsuitable framebuffer', async () => {
    await expect(openFramebuffer(standIn({ name: 'other' }).root)).rejects.toThrow(
      /TFT ili9341drmfb: .* no framebuffer/,
    );
    await expect(openFramebuffer(standIn({ bits_per_pixel: 32 }).root)).rejects.toThrow('fb1 is 320 x 240 at 32 bits');
  });
});

describe("the TFT, on the kernel's framebuffer", () => {
  needs(notSet('TIMEKEEPER_HIL_PANEL', 'a box whose firmware is stopped'), !findFramebuffer() && 'there is no TFT');
  displayContract(async () => ({
    display: await openFramebuffer(),
    glass: () => glassOf(`/dev/${findFramebuffer()}`),
  }));
});

describe('the OLED, on a model of its controller', () => {
  needs(noPackage('oled-i2c-bus'));
  const program = new URL('../support/panel/stand-in-oled.mjs', import.meta.url);

  async function standIn() {
    const folder = scratchFolder();
    const chip = () => JSON.parse(readFileSync(join(folder, 'chip.json'), 'utf8'));
    const glass = () => {
      const { on, memory, contrast } = chip();
      const lit = (i) => on && (memory[(i >> 10) * 128 + (i & 127)] >> ((i >> 7) & 7)) & 1;
      return { pixels: new Uint16Array(128 * 64).map((_, i) => (lit(i) ? 0xffff : 0)), light: contrast };
    };
    const make = (fault) => writeFileSync(join(folder, fault), '');
    return { display: await startOledProcess(program, [folder], 'the model'), chip, glass, make };
  }

  displayContract(standIn);

  test('stays dark until it has a picture, which it neither shifts nor scrolls', async () => {
    const { display, chip } = await standIn();
    onTestFinished(() => display.close());
    expect(chip().on).toBe(false);
    await display.show(blankPicture('oled'), 1);
    expect(chip()).toMatchObject({ on: true, startLine: 0, isScrolling: false });
  });

  test('sends a new frame in under a tenth of the bytes of a whole picture', async () => {
    const { display, chip } = await standIn();
    onTestFinished(() => display.close());
    const { locked } = SHEETS.states();
    const bytesFor = async (digits) => {
      const before = chip().busBytes;
      await display.show(new Painter().paint({ ...locked, page: { ...locked.page, digits } }, 'oled'), 1);
      return chip().busBytes - before;
    };
    expect(await bytesFor('10:00:37:14')).toBeGreaterThan(1024);
    expect(await bytesFor('10:00:37:15')).toBeLessThan(102);
    expect(await bytesFor('10:00:37:15')).toBe(0);
  });

  test('leaves this thread running while the bus is stuck, then says so and ends its process', async () => {
    const { display, chip, make } = await standIn();
    make('stuck');
    let ticks = 0;
    const ticker = setInterval(() => ticks++, 10);
    await expect(display.show(blankPicture('oled'), 1)).rejects.toThrow('OLED at 0x3c on the model: the bus is stuck');
    clearInterval(ticker);
    expect(ticks).toBeGreaterThan(5);
    await display.close();
    await vi.waitFor(() => expect(existsSync(`/proc/${chip().pid}`)).toBe(false), 20_000);
  });

  test('names a display that is pulled out, and a process that dies', async () => {
    const [pulled, killed] = [await standIn(), await standIn()];
    pulled.make('unplugged');
    await expect(pulled.display.show(blankPicture('oled'), 1)).rejects.toThrow('Remote I/O error');
    process.kill(killed.chip().pid, 'SIGKILL');
    await expect(killed.display.show(blankPicture('oled'), 1)).rejects.toThrow(/process ended|EPIPE|closed|ECONNRESET/);
    await Promise.all([pulled.display.close(), killed.display.close()]);
  });
});

describe('the OLED, through i2c-bus', () => {
  needs(noPackage('i2c-bus'), noPackage('oled-i2c-bus'));

  test('names a bus that is not there', async () => {
    await expect(openOled(987)).rejects.toThrow('/dev/i2c-987: there is no such bus');
    const program = new URL('../../dist/drivers/display/oled-process.js', import.meta.url);
    await expect(startOledProcess(program, ['987'], 'bus 987')).rejects.toThrow(/ENOENT.*i2c-987/);
  });

  describe('on a bus', () => {
    needs(notSet('TIMEKEEPER_HIL_OLED_BUS', 'the number of an I2C bus with an SSD1306, or i2c-stub, at 0x3c'));

    // The controller's memory cannot be read over I2C, so the proof is that each transfer is acknowledged.
    test('takes a screen of each state', async () => {
      const built = await import('../../dist/drivers/display/oled.js');
      const display = await built.openOled(Number(process.env.TIMEKEEPER_HIL_OLED_BUS));
      onTestFinished(() => display.close());
      for (const scene of Object.values(SHEETS.states()))
        await expect(display.show(new Painter().paint(scene, 'oled'), 1)).resolves.toBeUndefined();
    });
  });
});
