import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as pins from '../../src/drivers/pins.js';
import { scratchFolder } from '../support/cli.js';
import { needs, noProgram } from '../support/needs.js';

const OVERLAYS = readdirSync('board/overlays').filter((name) => name.endsWith('.dts'));
const FUNCTION = { input: 0, alt0: 4, alt4: 3, alt5: 2 };
const [ACTIVE_HIGH, ACTIVE_LOW] = [0, 1];

const compile = (source, output) => spawnSync('dtc', ['-@', '-O', 'dtb', '-o', output, source], { encoding: 'utf8' });

/** The tree that the kernel would see, with every overlay applied. */
function mergedTree() {
  const folder = scratchFolder();
  const [base, merged] = [join(folder, 'base.dtb'), join(folder, 'merged.dtb')];
  compile('test/board/base-tree.dts', base);
  for (const name of OVERLAYS) compile(`board/overlays/${name}`, join(folder, `${name}.dtbo`));
  execFileSync('fdtoverlay', ['-i', base, '-o', merged, ...OVERLAYS.map((name) => join(folder, `${name}.dtbo`))]);
  const get = (flag, ...where) => execFileSync('fdtget', [flag, merged, ...where], { encoding: 'utf8' }).trim();
  const text = (node, name) => get('-ts', node, name);
  const cells = (node, name) => get('-tu', node, name).split(' ').map(Number);
  const children = (node) =>
    get('-l', node)
      .split('\n')
      .map((child) => `${node}/${child}`);
  const labelled = (label) => text('/__symbols__', label);
  const handle = (node) => cells(node, 'phandle')[0];
  const muxOf = (node) => {
    const group = children('/soc/gpio').find((child) => handle(child) === cells(node, 'pinctrl-0')[0]);
    return [cells(group, 'brcm,pins'), ...cells(group, 'brcm,function')];
  };
  return { text, cells, children, labelled, handle, muxOf, gpio: handle('/soc/gpio') };
}

describe('the overlays', () => {
  needs(noProgram('dtc'), noProgram('fdtoverlay'));

  it.each(OVERLAYS)('%s compiles with plain dtc and no warning', (name) => {
    expect(compile(`board/overlays/${name}`, join(scratchFolder(), 'out'))).toMatchObject({ status: 0, stderr: '' });
  });

  it('give the sound card its name, and its links the order of the device numbers', () => {
    const { text, cells, children, labelled, handle, muxOf } = mergedTree();
    expect(text('/timekeeper-sound', 'simple-audio-card,name')).toBe(pins.AUDIO.cardName);
    expect(muxOf('/soc/i2s')).toEqual([Object.values(pins.AUDIO.gpio), FUNCTION.alt0]);
    const links = children('/timekeeper-sound');
    expect(cells(`${links[pins.AUDIO.playbackDevice]}/codec`, 'sound-dai')).toEqual([handle(labelled('tk_dac'))]);
    expect(cells(`${links[pins.AUDIO.captureDevice]}/codec`, 'sound-dai')).toEqual([handle(labelled('tk_adc'))]);
    for (const link of links) {
      for (const clock of ['bitclock-master', 'frame-master'])
        expect(cells(link, clock)).toEqual([handle(`${link}/codec`)]);
    }
  });

  it('put MIDI on its UART, under the number in its path', () => {
    const { text, labelled, muxOf } = mergedTree();
    const uart = labelled(`uart${pins.MIDI.uart}`);
    expect(text('/aliases', pins.MIDI.path.replace('/dev/ttyAMA', 'serial'))).toBe(uart);
    expect(muxOf(uart)).toEqual([[pins.MIDI.gpio.out, pins.MIDI.gpio.in], FUNCTION.alt4]);
    expect(text(uart, 'status')).toBe('okay');
  });

  it.each([
    ['RTC', pins.PANEL_I2C, pins.RTC, FUNCTION.alt0],
    ['expander', pins.EXPANDER_I2C, pins.EXPANDER, FUNCTION.alt5],
  ])('put the %s on its bus', (_name, { bus, gpio, clockHz }, { chip, address }, pinFunction) => {
    const { text, cells, children, labelled, muxOf } = mergedTree();
    const node = labelled(`i2c${bus}`);
    expect(muxOf(node)).toEqual([[gpio.sda, gpio.scl], pinFunction]);
    expect([text(node, 'status'), ...cells(node, 'clock-frequency')]).toEqual(['okay', clockHz]);
    const devices = children(node).map((child) => [text(child, 'compatible').split(',')[1], ...cells(child, 'reg')]);
    expect(devices).toEqual([[chip, address]]);
  });

  it('describe the buttons and the encoder', () => {
    const { text, cells, children, muxOf, gpio } = mergedTree();
    expect(text('/timekeeper-buttons', 'label')).toBe(pins.BUTTONS_INPUT_NAME);
    const keys = children('/timekeeper-buttons').map((key) => [
      text(key, 'label'),
      ...cells(key, 'gpios'),
      ...cells(key, 'linux,code'),
    ]);
    const wanted = Object.entries(pins.BUTTONS).map(([name, key]) => [name, gpio, key.gpio, ACTIVE_LOW, key.keyCode]);
    expect(keys.sort()).toEqual(wanted.sort());
    expect(muxOf('/timekeeper-buttons')).toEqual([Object.values(pins.BUTTONS).map((key) => key.gpio), FUNCTION.input]);
    const [encoder, { a, b }] = [`/${pins.ENCODER.inputName}`, pins.ENCODER.gpio];
    expect(cells(encoder, 'gpios')).toEqual([gpio, a, ACTIVE_LOW, gpio, b, ACTIVE_LOW]);
    expect(cells(encoder, 'linux,axis')).toEqual([pins.ENCODER.relativeAxis]);
    expect(muxOf(encoder)).toEqual([[a, b], FUNCTION.input]);
  });

  it('name every output line, and start it off', () => {
    const { text, cells, children, labelled, handle, gpio } = mergedTree();
    const expander = handle(labelled('tk_expander'));
    const nodes = ['/timekeeper-bypass', '/timekeeper-outputs'].flatMap(children);
    const lines = nodes.map((led) => [text(led, 'label'), ...cells(led, 'gpios'), text(led, 'default-state')]);
    const wanted = [
      ...[pins.HEARTBEAT, pins.DAC_ENABLE].map((line) => [line.sysfsName, gpio, line.gpio]),
      ...Object.values({ ...pins.LEDS, ...pins.CONTACTS }).map((line) => [line.sysfsName, expander, line.expanderLine]),
    ];
    expect(lines.sort()).toEqual(wanted.map((line) => [...line, ACTIVE_HIGH, 'off']).sort());
  });

  it('give the TFT its own pins and no others', () => {
    const { cells, muxOf, gpio } = mergedTree();
    const [spi, tft] = ['/soc/spi@7e204000', pins.TFT.gpio];
    expect(muxOf(spi)).toEqual([[tft.data, tft.clock], FUNCTION.alt0]);
    expect(cells(spi, 'cs-gpios')).toEqual([gpio, tft.chipSelect, ACTIVE_LOW]);
    expect(cells(`${spi}/display@0`, 'dc-gpios')).toEqual([gpio, tft.dataCommand, ACTIVE_HIGH]);
    expect(cells(`${spi}/display@0`, 'reset-gpios')).toEqual([gpio, tft.reset, ACTIVE_HIGH]);
    expect(cells('/timekeeper-backlight', 'gpios')).toEqual([gpio, tft.backlight, ACTIVE_HIGH]);
  });
});

it('config.txt loads the overlay and holds the bypass lines low', () => {
  const lines = readFileSync('board/config.txt', 'utf8').split('\n');
  expect(lines).toContain('dtoverlay=timekeeper');
  expect(lines).toContain(`gpio=${pins.HEARTBEAT.gpio},${pins.DAC_ENABLE.gpio}=op,dl`);
  expect(lines.filter((line) => /^dtoverlay=midi-uart|^dtparam=(spi|i2s|i2c)/.test(line))).toEqual([]);
  // The boot loader ignores whatever passes this column.
  expect(lines.filter((line) => line.length > 98)).toEqual([]);
});
