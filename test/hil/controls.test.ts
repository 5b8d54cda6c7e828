import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { EVENT_BYTES, hasEvdevControls, openEvdevControls } from '../../src/drivers/buttons/evdev.js';
import { PinControls } from '../../src/drivers/buttons/pin-controls.js';
import { SimulatedControls } from '../../src/drivers/buttons/simulated-controls.js';
import { loadRpio } from '../../src/drivers/gpio/rpio.js';
import { BUTTONS, BUTTONS_INPUT_NAME, ENCODER } from '../../src/drivers/pins.js';
import { controlsContract, listenTo } from '../contract/controls.js';
import { scratchFolder } from '../support/cli.js';
import { needs, noPackage, noProgram, notSet } from '../support/needs.js';

const INPUT_NAMES = [BUTTONS_INPUT_NAME, ENCODER.inputName];

/** One event, and the report that ends its packet. */
function packet(type, code, value) {
  const bytes = Buffer.alloc(2 * EVENT_BYTES);
  bytes.writeUInt16LE(type, EVENT_BYTES - 8);
  bytes.writeUInt16LE(code, EVENT_BYTES - 6);
  bytes.writeInt32LE(value, EVENT_BYTES - 4);
  return bytes;
}

const handOn = ([toButtons, toEncoder]) => ({
  setButton: (name, down) => toButtons(packet(1, BUTTONS[name].keyCode, Number(down))),
  turn: (clicks) => toEncoder(packet(2, ENCODER.relativeAxis, clicks)),
});

describe('simulated controls', () =>
  controlsContract(async () => {
    const controls = new SimulatedControls();
    return { controls, hand: controls };
  }));

describe('evdev, on pipes that stand in for the devices', () => {
  needs(noProgram('mkfifo'));

  function standIn(names = INPUT_NAMES) {
    const root = scratchFolder();
    mkdirSync(join(root, 'dev/input'), { recursive: true });
    const descriptors = names.map((name, i) => {
      const [entry, path] = [`sys/class/input/event${9 - i}/device`, join(root, `dev/input/event${9 - i}`)];
      mkdirSync(join(root, entry), { recursive: true });
      writeFileSync(join(root, entry, 'name'), `${name}\n`);
      execFileSync('mkfifo', [path]);
      return openSync(path, 'r+');
    });
    onTestFinished(() => descriptors.forEach(closeSync));
    const writers = descriptors.map((descriptor) => (bytes) => writeSync(descriptor, bytes));
    const unplug = (i) => closeSync(descriptors.splice(i, 1)[0]);
    return { controls: openEvdevControls(root), hand: handOn(writers), writers, unplug };
  }

  controlsContract(async () => standIn());

  test("ignores other keys and the kernel's repeats, and lets go of the buttons when events were lost", async () => {
    const { controls, writers } = standIn();
    writers[0](Buffer.concat([packet(1, 30, 1), packet(1, BUTTONS.view.keyCode, 2), packet(0, 3, 0)]));
    await listenTo(controls).hears(Object.keys(BUTTONS).map((name) => [name, false]));
  });

  test('names the device that has gone', () => {
    const { controls, unplug } = standIn();
    unplug(1);
    expect(listenTo(controls).poll).toThrow('Input device timekeeper-encoder: it has gone');
  });

  test('names the device that is missing', () => {
    expect(() => standIn([BUTTONS_INPUT_NAME])).toThrow('Input device timekeeper-encoder');
  });
});

describe("evdev, on the kernel's uinput", () => {
  needs(
    notSet('TIMEKEEPER_HIL_PANEL', 'a virtual machine or a spare computer with uinput'),
    !existsSync('/dev/uinput') && 'there is no /dev/uinput',
    hasEvdevControls() && 'the real buttons have the names that this test would take',
    noProgram('cc'),
  );

  controlsContract(async () => {
    const program = join(scratchFolder(), 'uinput');
    execFileSync('cc', ['-o', program, fileURLToPath(new URL('../support/panel/uinput.c', import.meta.url))]);
    const devices = INPUT_NAMES.map((name) => spawn(program, [name]));
    onTestFinished(() => Promise.all(devices.map((device) => device.stdin.end() && once(device, 'exit'))));
    const controls = await vi.waitFor(() => openEvdevControls(), 20_000);
    return { controls, hand: handOn(devices.map((device) => (bytes) => device.stdin.write(bytes))) };
  });
});

describe('rpio', () => {
  needs(noPackage('rpio'));

  test('is an error off a Pi, each time, and never a mock', ({ skip }) => {
    if (existsSync('/dev/gpiomem')) skip('this is a Pi');
    for (let i = 0; i < 2; i++) expect(loadRpio).toThrow('GPIO through rpio: this computer is not a Raspberry Pi');
  });

  test.each(['raspberrypi,5-compute-module\0brcm,bcm2712\0', 'xunlong,orangepi-zero\0allwinner,sun8i-h2-plus\0'])(
    'leaves alone the pins of %j, whose registers or numbers are others',
    (compatible) => {
      const root = scratchFolder();
      mkdirSync(join(root, 'proc/device-tree'), { recursive: true });
      writeFileSync(join(root, 'proc/device-tree/compatible'), compatible);
      expect(() => loadRpio(root)).toThrow('not a Raspberry Pi 4 or older');
    },
  );

  /** The package's mock of a CM4, with contacts that bounce. */
  function standIn() {
    const rpio = createRequire(import.meta.url)('rpio');
    rpio.init({ mock: 'cm4', mapping: 'gpio', close_on_exit: false });
    const controls = new PinControls(rpio);
    const { a, b } = ENCODER.gpio;
    for (const gpio of [a, b, ...Object.values(BUTTONS).map((button) => button.gpio)]) rpio.write(gpio, 1);
    const move = (gpio, closed, poll) => {
      for (const level of [closed, !closed, closed, closed, !closed, closed]) poll(rpio.write(gpio, Number(!level)));
    };
    const hand = {
      setButton: (name, down, poll) => move(BUTTONS[name].gpio, down, poll),
      turn(clicks, poll) {
        for (const closed of [true, false]) for (const gpio of clicks > 0 ? [a, b] : [b, a]) move(gpio, closed, poll);
      },
    };
    return { controls, hand, move };
  }

  controlsContract(async () => standIn());

  test('ignores a spike on a button, and a knob that is nudged and falls back', async () => {
    const { controls, move } = standIn();
    const { poll, hears } = listenTo(controls);
    for (const gpio of [BUTTONS.mute.gpio, ENCODER.gpio.a])
      for (const closed of [true, false]) move(gpio, closed, poll);
    await hears([]);
  });
});
