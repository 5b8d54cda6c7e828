import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { netOn, readParts } from '../../board/tools/schematic.mjs';
import * as pins from '../../src/drivers/pins.js';
import { EXPANDER_NETS, GPIO_NETS } from './pin-map.js';

const page = readFileSync('docs/building-a-box.md', 'utf8');
const rowsOf = (text, firstCell) =>
  text
    .split('\n')
    .map((line) =>
      line
        .replaceAll('`', '')
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    )
    .filter(([first = '']) => firstCell.test(first));

it('the manual gives every GPIO its pin on each build and its net', () => {
  const [header, module] = ['breakout', 'reference'].map((build) =>
    readParts(build).find((part) => netOn(part, 'GPIO0')),
  );
  const pinOf = (part, gpio) => part.pins.find((pin) => pin.name === `GPIO${gpio}`).number;
  const wanted = GPIO_NETS.map(([gpio, net]) => [`${gpio}`, pinOf(header, gpio), pinOf(module, gpio), net]);
  expect(rowsOf(page, /^\d+$/)).toEqual(wanted);
});

it('the manual gives every expander line its net and its name in Linux', () => {
  const lines = Object.values({ ...pins.LEDS, ...pins.CONTACTS });
  expect(rowsOf(page, /^GP[AB]\d$/)).toEqual(EXPANDER_NETS.map((row, i) => [...row, lines[i].sysfsName]));
});

it('the manual names the devices as the pin map does', () => {
  const { cardName, playbackDevice, captureDevice } = pins.AUDIO;
  const at = ({ address }, { bus }) => `0x${address.toString(16)} on I²C bus ${bus}`;
  expect(Object.fromEntries(rowsOf(page, /^(LTC (in|out)|MIDI|OLED|TFT|RTC|Expander|Buttons|Encoder)$/))).toEqual({
    'LTC in': expect.stringContaining(`hw:${cardName},${captureDevice}`),
    'LTC out': expect.stringContaining(`hw:${cardName},${playbackDevice}`),
    MIDI: pins.MIDI.path,
    OLED: at(pins.OLED, pins.PANEL_I2C),
    RTC: at(pins.RTC, pins.PANEL_I2C),
    Expander: at(pins.EXPANDER, pins.EXPANDER_I2C),
    TFT: expect.stringContaining(pins.TFT.framebufferName),
    Buttons: expect.stringContaining(pins.BUTTONS_INPUT_NAME),
    Encoder: expect.stringContaining(pins.ENCODER.inputName),
  });
  expect(page).toContain(`every ${pins.HEARTBEAT.toggleMs} ms`);
  expect(page).toContain(`about ${pins.HEARTBEAT.holdMs} ms`);
});
