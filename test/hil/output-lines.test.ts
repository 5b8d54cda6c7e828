import { closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { kernelLinePath, openBackgroundLine, openKernelLine } from '../../src/drivers/gpio/kernel-line.js';
import { openRpioLine } from '../../src/drivers/gpio/rpio.js';
import { SimulatedLine } from '../../src/drivers/gpio/simulated-line.js';
import { LEDS } from '../../src/drivers/pins.js';
import { outputLineContract } from '../contract/output-line.js';
import { scratchFolder } from '../support/cli.js';
import { needs, noPackage, notSet } from '../support/needs.js';

const levelOf = (path) => () => readFileSync(path, 'utf8').trim() !== '0';

/** A line that a killed process left on. */
function standIn() {
  const classDir = scratchFolder();
  const path = kernelLinePath('signal', classDir);
  mkdirSync(dirname(path));
  writeFileSync(path, '1\n');
  return { classDir, path };
}

/** The kernel's `uleds` makes an LED class device from a name of 64 bytes and a greatest brightness. */
function makeKernelLed() {
  const setup = Buffer.alloc(68);
  setup.write(LEDS.signal.sysfsName);
  setup.writeInt32LE(1, 64);
  const descriptor = openSync('/dev/uleds', 'r+');
  onTestFinished(() => closeSync(descriptor));
  writeSync(descriptor, setup);
}

describe('a simulated line', () =>
  outputLineContract(() => {
    const line = new SimulatedLine();
    return { line, level: () => line.on };
  }));

describe.each([
  ['a kernel line', openKernelLine],
  ['a background line', openBackgroundLine],
])('%s', (_, open) => {
  describe('on a file', () =>
    outputLineContract(() => {
      const { classDir, path } = standIn();
      return { line: open('signal', classDir), level: levelOf(path) };
    }));

  describe("on the kernel's LED class", () => {
    const path = kernelLinePath('signal');
    needs(
      notSet('TIMEKEEPER_HIL_PANEL', 'a box whose firmware is stopped, or a virtual machine with uleds'),
      !existsSync(path) && !existsSync('/dev/uleds') && `there is neither ${path} nor /dev/uleds`,
    );
    outputLineContract(() => {
      if (!existsSync(path)) makeKernelLed();
      return { line: open('signal'), level: levelOf(path) };
    });
  });

  test('names a line that is missing', () => {
    expect(() => open('cue2', standIn().classDir)).toThrow('Output line timekeeper:cue2: the kernel has none');
  });
});

test('a background line reports a write that failed', async () => {
  const { classDir, path } = standIn();
  const line = openBackgroundLine('signal', classDir);
  rmSync(path);
  await vi.waitFor(() => expect(() => line.set(true)).toThrow('Output line timekeeper:signal'), 20_000);
});

describe("a line through rpio's mock", () => {
  needs(noPackage('rpio'));
  outputLineContract(() => {
    const rpio = createRequire(import.meta.url)('rpio');
    rpio.init({ mock: 'cm4', mapping: 'gpio', close_on_exit: false });
    return { line: openRpioLine(rpio, 12), level: () => rpio.read(12) === 1 };
  });
});
