// The colour TFT, through the kernel's framebuffer. A write only reaches memory: the kernel works the SPI bus later.
import { type FileHandle, open } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../engine/errors.js';
import { DeviceError } from '../device-error.js';
import { TFT } from '../pins.js';
import { findDevice, readAttribute } from '../system/sysfs.js';
import { changedRuns } from './changed-runs.js';
import type { Display, Picture } from './display.js';

const CLASS_DIR = 'sys/class/graphics';
const ROW_BYTES = 2 * TFT.width;
const BRIDGED_ROWS = 4;

function tftError(reason: string): DeviceError {
  return new DeviceError(
    `TFT ${TFT.framebufferName}`,
    reason,
    'Check that config.txt loads the timekeeper-tft overlay, and that this user may write to the framebuffer.',
  );
}

/** Such as `fb1`. */
export function findFramebuffer(root = '/'): string | null {
  return findDevice(join(root, CLASS_DIR), 'fb', 'name', TFT.framebufferName);
}

/** The backlight is only on or off, so the pixels are dimmed instead. What is lit never becomes black. */
function dimmingTable(brightness: number): Uint16Array {
  const scaled = (pixel: number, shift: number, mask: number): number =>
    Math.ceil(((pixel >> shift) & mask) * brightness) << shift;
  return new Uint16Array(0x10000).map(
    (_, pixel) => scaled(pixel, 11, 31) | scaled(pixel, 5, 63) | scaled(pixel, 0, 31),
  );
}

class Framebuffer implements Display {
  readonly kind = 'tft';
  /** The last picture as it was given, and its brightness. */
  private readonly shown = Buffer.alloc(ROW_BYTES * TFT.height);
  private brightness = Number.NaN;
  private dimming: Uint16Array = new Uint16Array();
  private readonly outgoing: Uint16Array;

  constructor(
    readonly name: string,
    private readonly file: FileHandle,
    private readonly strideBytes: number,
  ) {
    this.outgoing = new Uint16Array((strideBytes / 2) * TFT.height);
  }

  async show({ pixels }: Picture, brightness: number): Promise<void> {
    const given = Buffer.from(pixels.buffer, pixels.byteOffset, pixels.byteLength);
    const all = brightness !== this.brightness;
    if (all) this.dimming = dimmingTable(brightness);
    const differs = (row: number): boolean => {
      const [start, end] = [row * ROW_BYTES, (row + 1) * ROW_BYTES];
      return all || given.compare(this.shown, start, end, start, end) !== 0;
    };
    // The kernel sends whole rows for a write that spans several, so columns are not worth finding.
    for (const { start, end } of changedRuns(TFT.height, differs, BRIDGED_ROWS)) {
      for (let row = start; row < end; row++) this.dimRow(pixels, row);
      await this.write(start, end);
    }
    given.copy(this.shown);
    this.brightness = brightness;
  }

  async close(): Promise<void> {
    this.outgoing.fill(0);
    // A display that has gone is dark already.
    await this.write(0, TFT.height).catch(() => {});
    await this.file.close();
  }

  private dimRow(pixels: Uint16Array, row: number): void {
    const [from, to] = [row * TFT.width, (row * this.strideBytes) / 2];
    for (let x = 0; x < TFT.width; x++) this.outgoing[to + x] = this.dimming[pixels[from + x]];
  }

  private async write(startRow: number, endRow: number): Promise<void> {
    const [position, length] = [startRow * this.strideBytes, (endRow - startRow) * this.strideBytes];
    try {
      const { bytesWritten } = await this.file.write(new Uint8Array(this.outgoing.buffer), position, length, position);
      if (bytesWritten < length) throw new Error(`it took ${bytesWritten} bytes of ${length}`);
    } catch (error) {
      throw tftError(messageOf(error));
    }
  }
}

export async function openFramebuffer(root = '/'): Promise<Display> {
  const entry = findFramebuffer(root);
  if (!entry) throw tftError('the kernel has no framebuffer of that name');
  const attribute = (name: string): string | null => readAttribute(root, CLASS_DIR, entry, name);
  const format = `${attribute('virtual_size')?.replace(',', ' x ')} at ${attribute('bits_per_pixel')} bits`;
  const wanted = `${TFT.width} x ${TFT.height} at 16 bits`;
  if (format !== wanted) throw tftError(`${entry} is ${format}, not ${wanted}`);
  const path = join(root, 'dev', entry);
  const file = await open(path, 'r+').catch((error) => Promise.reject(tftError(messageOf(error))));
  return new Framebuffer(`TFT on ${path}`, file, Math.max(ROW_BYTES, Number(attribute('stride'))));
}
