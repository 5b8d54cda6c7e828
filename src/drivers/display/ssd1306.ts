// The OLED's controller. Every call waits for the bus, so this runs only in the OLED's own process.
import { createRequire } from 'node:module';
import { OLED } from '../pins.js';
import { changedRuns } from './changed-runs.js';
import type { Picture } from './display.js';

/** The part of `i2c-bus` that is used. */
export interface I2cBus {
  writeI2cBlockSync(address: number, control: number, length: number, bytes: Buffer): unknown;
}

/** The part of `oled-i2c-bus` that is used. */
interface Oled {
  readonly COLUMN_ADDR: number;
  readonly PAGE_ADDR: number;
  readonly SET_CONTRAST: number;
  readonly DEACTIVATE_SCROLL: number;
  turnOnDisplay(): void;
  turnOffDisplay(): void;
}

const COMMANDS = 0x00;
const DATA = 0x40;
/** The package's constant for this is wrong, so its set-up leaves a picture that another program had shifted. */
const START_AT_LINE_0 = 0x40;
/** An SMBus block, which every adapter can send, and which lets the RTC on the same bus get a word in. */
const MAX_BLOCK_BYTES = 32;
/** What it costs, in bytes on the bus, to start a new run. */
const BRIDGED_COLUMNS = 10;
const PAGE_ROWS = 8;

/** The controller's memory: a byte is a column of eight rows, with the top one in bit 0. */
export function packPages({ width, height, pixels }: Picture): Uint8Array {
  const pages = new Uint8Array((width * height) / PAGE_ROWS);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) if (pixels[y * width + x]) pages[(y >> 3) * width + x] |= 1 << (y & 7);
  return pages;
}

export class Ssd1306 {
  private readonly oled: Oled;
  private shown: Uint8Array | null = null;
  private contrast: number | null = null;

  constructor(private readonly bus: I2cBus) {
    const Driver = createRequire(import.meta.url)('oled-i2c-bus');
    const wire = {
      i2cWriteSync: (_address: number, length: number, bytes: Buffer) => this.send(bytes[0], bytes.subarray(1, length)),
    };
    this.oled = new Driver(wire, { width: OLED.width, height: OLED.height, address: OLED.address });
    // The package has turned it on, but its memory holds noise, or the time at which an earlier run was killed.
    this.turnOff();
    this.send(COMMANDS, Uint8Array.of(this.oled.DEACTIVATE_SCROLL, START_AT_LINE_0));
  }

  /** The package's own partial update takes seven transfers for each byte, so runs of bytes are sent from here. */
  show(pages: Uint8Array, brightness: number): void {
    const { oled, shown } = this;
    const contrast = Math.round(255 * brightness ** 2);
    if (contrast !== this.contrast) this.send(COMMANDS, Uint8Array.of(oled.SET_CONTRAST, contrast));
    this.contrast = contrast;
    for (let page = 0; page < OLED.height / PAGE_ROWS; page++) {
      const at = page * OLED.width;
      for (const { start, end } of changedRuns(OLED.width, (x) => pages[at + x] !== shown?.[at + x], BRIDGED_COLUMNS)) {
        this.send(COMMANDS, Uint8Array.of(oled.COLUMN_ADDR, start, end - 1, oled.PAGE_ADDR, page, page));
        this.send(DATA, pages.subarray(at + start, at + end));
      }
    }
    if (!shown) oled.turnOnDisplay();
    this.shown = pages;
  }

  turnOff(): void {
    this.oled.turnOffDisplay();
  }

  private send(control: number, bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += MAX_BLOCK_BYTES) {
      const block = Buffer.from(bytes.subarray(at, at + MAX_BLOCK_BYTES));
      this.bus.writeI2cBlockSync(OLED.address, control, block.length, block);
    }
  }
}
