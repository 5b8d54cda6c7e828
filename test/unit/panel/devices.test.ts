// The panel on its devices, with simulated drivers and in virtual time.
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { SimulatedControls } from '../../../src/drivers/buttons/simulated-controls.js';
import { DeviceError } from '../../../src/drivers/device-error.js';
import { SimulatedDisplay } from '../../../src/drivers/display/simulated-display.js';
import { SimulatedLine } from '../../../src/drivers/gpio/simulated-line.js';
import { startPanel } from '../../../src/ui/panel/start-panel.js';
import { makeBox } from '../../support/panel/bench.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function onDevices(settings = {}) {
  const parts = makeBox({ 'panel.display': 'oled', ...settings });
  const startMs = performance.now();
  const status = () => {
    parts.rig.runUntil((performance.now() - startMs) / 1000);
    return parts.box.status();
  };
  const [display, controls, leds] = [new SimulatedDisplay('oled'), new SimulatedControls(), {}];
  const drivers = {
    openDisplay: vi.fn(async () => display),
    openControls: () => controls,
    openLed: (name, gpio) => Object.assign(leds, { [name]: Object.assign(new SimulatedLine(), { gpio }) })[name],
  };
  const panel = startPanel({ ...parts.box, status }, { simulated: false, drivers });
  return { ...parts, ...panel, status, display, controls, leds, drivers };
}

it('drives the display and the LEDs from the buttons, and mirrors the same pixels', async () => {
  const { controls, display, leds, view, stop } = onDevices({ mode: 'generate', 'panel.ledPins': '8,10,11,12' });
  for (const name of ['transport', 'select']) for (const down of [true, false]) controls.setButton(name, down);
  controls.turn(1);
  await vi.advanceTimersByTimeAsync(2000);
  expect(view.describe()).toMatch(/^Menu\. .* 2 of/);
  expect(display.pixels).toEqual(view.picture().pixels);
  expect([leds.lock.on, leds.lock.gpio, leds.alarm.on]).toEqual([true, 10, false]);
  await stop();
  expect([display.pixels.some(Boolean), leds.lock.on, vi.getTimerCount()]).toEqual([false, false, 0]);
});

it.each([
  ['24', 1],
  ['29.97df', 1],
  ['30', 1],
  ['60', 2],
])('at %s fps, draws as a frame starts on the wire, in strides of %i', async (rate, stride) => {
  const { box, display, status, stop } = onDevices({ mode: 'generate', 'output.rate': rate });
  box.command({ command: 'start' });
  await vi.advanceTimersByTimeAsync(300);
  const frames = [];
  vi.spyOn(display, 'show').mockImplementation(async () => void frames.push(status().frame));
  await vi.advanceTimersByTimeAsync(1000);
  await stop();
  expect(frames.length).toBeGreaterThan(22);
  expect(frames.map(Math.floor)).toEqual(frames.map((_, i) => Math.floor(frames[0]) + i * stride));
  expect(Math.max(...frames.map((frame) => (frame % 1) / status().framesPerSecond))).toBeLessThan(0.004);
});

it('reports a display that fails, keeps the buttons working, and takes it back', async () => {
  const { box, controls, display, drivers, devices, stop } = onDevices();
  await vi.advanceTimersByTimeAsync(100);
  const error = new DeviceError('OLED', 'the bus is stuck', 'Check it.');
  vi.spyOn(display, 'show').mockRejectedValueOnce(error);
  drivers.openDisplay.mockRejectedValueOnce(error);
  box.settings.change({ 'panel.brightness': 50 });
  await vi.advanceTimersByTimeAsync(3000);
  expect(devices.get('display')).toMatchObject({ state: 'missing', problem: error.message });
  controls.setButton('mute', true);
  await vi.advanceTimersByTimeAsync(100);
  expect(box.settings.current['output.mute']).toBe(true);
  await vi.advanceTimersByTimeAsync(4000);
  expect([devices.get('display').state, display.brightness, display.pixels.some(Boolean)]).toEqual(['ok', 0.5, true]);
  await stop();
});

it('follows the display setting, and a display that is turned off while it opens stays off', async () => {
  const { box, display, drivers, devices, stop } = onDevices();
  await vi.advanceTimersByTimeAsync(100);
  drivers.openDisplay.mockImplementationOnce(() => new Promise((resolve) => setTimeout(resolve, 500, display)));
  for (const choice of ['auto', 'off']) {
    await box.settings.change({ 'panel.display': choice });
    await vi.advanceTimersByTimeAsync(100);
  }
  await vi.advanceTimersByTimeAsync(1000);
  expect(drivers.openDisplay.mock.calls).toEqual([['oled'], ['auto']]);
  expect([devices.get('display').state, display.pixels.some(Boolean)]).toEqual(['off', false]);
  await stop();
});
