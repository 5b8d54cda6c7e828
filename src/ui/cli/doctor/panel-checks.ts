// The front panel and the output lines. They are only looked for, since a running box may be using them.
import { kernelLinePath } from '../../../drivers/gpio/kernel-line.js';
import { BUTTONS_INPUT_NAME, CONTACTS, ENCODER, LEDS, PANEL_I2C, TFT } from '../../../drivers/pins.js';
import { absent, type Finding, fault, ok } from './finding.js';
import type { Machine } from './machine.js';
import { hasBoardCard } from './overlay-check.js';

const NO_BOARD = absent('there is no TimeKeeper board');
const OVERLAY_REMEDY = 'Check that config.txt loads the timekeeper overlay; "dmesg" shows what failed.';

function forbidden(path: string, group: string): Finding {
  const remedy = `Add the user to its group ("sudo usermod -aG ${group} $USER") and log in again.`;
  return fault(`${path}: this user may not open it`, remedy);
}

/** The member of a class in /sys whose `file` holds `name`. */
function findNamed(machine: Machine, folder: string, file: string, name: string): string | undefined {
  return machine.list(folder).find((member) => machine.read(`${folder}/${member}/${file}`) === name);
}

export function checkDisplay(machine: Machine): Finding {
  const framebuffer = findNamed(machine, '/sys/class/graphics', 'name', TFT.framebufferName);
  if (framebuffer) {
    const path = `/dev/${framebuffer}`;
    return machine.allows(path, 'write') ? ok(`a TFT on ${path}`) : forbidden(path, 'video');
  }
  if (!hasBoardCard(machine)) return NO_BOARD;
  const { path } = PANEL_I2C;
  if (!machine.has(path)) {
    const remedy = 'For the OLED run "sudo modprobe i2c-dev"; for a TFT add "dtoverlay=timekeeper-tft" to config.txt.';
    return fault(`there is neither a TFT nor the OLED's bus, ${path}`, remedy);
  }
  return machine.allows(path, 'write') ? ok(`the OLED's bus, ${path}, can be used`) : forbidden(path, 'i2c');
}

export function checkButtons(machine: Machine): Finding {
  if (!hasBoardCard(machine)) return NO_BOARD;
  for (const name of [BUTTONS_INPUT_NAME, ENCODER.inputName]) {
    const event = findNamed(machine, '/sys/class/input', 'device/name', name);
    if (!event) return fault(`there is no input device called ${name}`, OVERLAY_REMEDY);
    if (!machine.allows(`/dev/input/${event}`, 'read')) return forbidden(`/dev/input/${event}`, 'input');
  }
  return ok('the buttons and the encoder');
}

export function checkLines(machine: Machine): Finding {
  if (!hasBoardCard(machine)) return NO_BOARD;
  const onExpander = Object.keys({ ...LEDS, ...CONTACTS }) as (keyof typeof LEDS | keyof typeof CONTACTS)[];
  const paths = (['dacEnable', 'heartbeat', ...onExpander] as const).map((name) => kernelLinePath(name));
  const missing = paths.find((path) => !machine.has(path));
  if (missing) return fault(`${missing} is missing`, OVERLAY_REMEDY);
  const barred = paths.find((path) => !machine.allows(path, 'write'));
  if (barred) return fault(`${barred}: this user may not write to it`, 'Allow that with a udev rule, or run as root.');
  return ok("the DAC's enable, the heartbeat, the LEDs and the contacts");
}
