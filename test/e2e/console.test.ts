import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { expect, test, vi } from 'vitest';
import { SETTING_GROUPS } from '../../src/engine/settings/schema.js';
import { eventually, runBox } from '../support/box/run.js';
import { shows, useBrowser } from '../support/browser.js';
import { scratchFolder, timekeeper } from '../support/cli.js';

const open = useBrowser();
// Chromium is many times slower on a machine that is busy.
vi.setConfig({ testTimeout: 300_000 });

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const timer = (page: Page, name = 'Timecode') => page.getByRole('timer', { name, exact: true });
const state = (page: Page) => page.locator('.badge[role=status]');
const go = (page: Page, name: string) => page.getByRole('link', { name, exact: true }).click();
const screenSays = (page: Page, words: string | RegExp) =>
  eventually(async () => expect(await page.locator('.display').getAttribute('aria-label')).toMatch(words));

async function enter(page: Page, label: string, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press('Enter');
}

test('the rack: the deck plays, locates and reverses, a cable is pulled, and a recording is dropped in', async () => {
  const box = await runBox(['--sim', '--demo'], { freewheel: '1h' });
  const page = await open(box.url);
  await shows(state(page), 'LOCKED');
  await page.getByLabel('Deck rate').selectOption('29.97df');
  await enter(page, 'Locate the deck to', '03:20:00;00');
  for (const name of ['Timecode', 'Deck timecode', 'MTC']) await shows(timer(page, name), /^03:2\d:\d\d;\d\d$/);
  await page.getByLabel('Noise').fill('-45');
  await button(page, 'Reverse').click();
  await eventually(async () => expect((await box.status()).framesPerSecond).toBeLessThan(-29));
  expect((await box.request('GET', '/api/rack')).deck.noiseDbfs).toBe(-45);
  await button(page, 'Play').click();
  await eventually(async () => expect((await box.status()).framesPerSecond).toBeGreaterThan(29));
  await page.getByRole('switch', { name: 'Cable A' }).click();
  await shows(state(page), 'FREEWHEEL');
  await page.getByRole('switch', { name: 'Cable A' }).click();
  await shows(state(page), 'LOCKED');

  const drop = (name: string, bytes: Buffer) =>
    page.evaluate(
      ([name, base64]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, bytes.toString('base64')],
    );
  await drop('notes.txt', Buffer.from('not a recording'));
  await shows(page.locator('.toast'), 'notes.txt');
  const take = join(scratchFolder(), 'take.wav');
  timekeeper(['generate', take, '--start', '17:00:00:00', '--rate', '24', '--duration', '10s', '--bits', '16']);
  await drop('<b>take</b>.wav', readFileSync(take));
  await shows(timer(page), /^17:00:/);
  await shows(page.locator('.recording'), '<b>take</b>.wav');
  await button(page, 'Eject').click();
  await shows(timer(page), /^03:/);

  await go(page, 'Monitor');
  await shows(page.getByRole('row', { name: /^LTC A/ }), /in use.*29\.97 DF/);
  await shows(page.getByRole('region', { name: 'Waveform' }), /Peak -1\d\.\d dBFS/);
  await shows(page.getByRole('region', { name: 'Drift' }), /\d ppm/);
  await go(page, 'Log');
  await page.getByLabel('Search the log').fill('reverse');
  await shows(page.getByRole('table'), /LTC A now runs in reverse$/);
  const [download] = await Promise.all([page.waitForEvent('download'), go(page, 'Export CSV')]);
  expect(readFileSync(await download.path(), 'utf8')).toContain(',dropout,ltc-a,LTC A dropped out');
});

test('settings: all are offered, a bad one is named, a running output asks first, and presets and backups bring them back', async () => {
  const box = await runBox(['--sim']);
  const page = await open(`${box.url}/#/settings`);
  const setting = (key: string, value: unknown) =>
    eventually(async () => expect((await box.request('GET', '/api/settings'))[key]).toBe(value));
  for (const { title, settings } of SETTING_GROUPS) {
    await page.getByRole('navigation', { name: 'Groups' }).getByText(title, { exact: true }).press('Enter');
    await eventually(async () =>
      expect(await page.locator('.field code').allTextContents()).toEqual(Object.keys(settings)),
    );
  }
  await page.getByLabel('Find a setting').fill('freewheel');
  await page.getByLabel('Mode', { exact: true }).selectOption('generate');
  await enter(page, 'Freewheel', 'soon');
  await shows(page.locator('.field [role=alert]'), '"soon" is not a time');
  await setting('mode', 'chase');
  await enter(page, 'Freewheel', '7s');
  await setting('freewheel', '7s');

  await go(page, 'Monitor');
  await button(page, 'Stop').click();
  await shows(state(page), 'STOPPED');
  await enter(page, 'Locate to', '12:34:00:00');
  await shows(timer(page, 'Output timecode'), '12:34:00:00');
  await button(page, 'Start').click();
  await shows(state(page), 'GENERATE');
  await button(page, 'Mute').click();
  await shows(page.getByRole('dialog'), 'Timecode is running');
  await page.keyboard.press('Escape');
  await button(page, 'Stop').click();
  await shows(state(page), 'STOPPED');
  await setting('output.mute', false);

  await go(page, 'System');
  await enter(page, 'Name of the preset', '<i>Act 1/2</i>');
  await shows(page.locator('.list'), '<i>Act 1/2</i>');
  const [download] = await Promise.all([page.waitForEvent('download'), go(page, 'Download backup')]);
  await button(page, 'Factory reset').click();
  await button(page, 'Erase and reset').click();
  await setting('freewheel', '2s');
  await page.locator('input[type=file]').setInputFiles(await download.path());
  await page.getByRole('dialog').getByRole('button', { name: 'Restore' }).click();
  await setting('freewheel', '7s');
  await box.set({ freewheel: '1s' });
  await box.request('POST', '/api/command', { command: 'start' });
  await shows(state(page), 'GENERATE');
  await button(page, 'Load <i>Act 1/2</i>').click();
  await button(page, 'Load').click();
  await setting('freewheel', '7s');
});

test('the panel: its pixels are the box’s, its keys work, and its PIN is kept from those without it', async () => {
  const box = await runBox(['--sim']);
  const page = await open(`${box.url}/#/panel`);
  await screenSays(page, 'NO INPUT');
  await button(page, 'Select').press('Enter');
  await screenSays(page, /^Menu.*Transport/);
  await page.keyboard.press('ArrowRight');
  await screenSays(page, /^Menu.*Sync/);
  await button(page, 'Select').click();
  await screenSays(page, /^Sync.*Mode/);
  for (const display of ['oled', 'tft']) {
    await box.set({ 'panel.display': display });
    await eventually(async () => {
      const drawn = inflateSync(Buffer.from((await box.request('GET', '/api/panel')).pixels, 'base64'));
      const shown = await page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const colourAt = (at) => ((data[at] >> 3) << 11) | ((data[at + 1] >> 2) << 5) | (data[at + 2] >> 3);
        return Array.from({ length: data.length / 4 }, (_, i) => colourAt(4 * i)).join();
      });
      expect(drawn.some(Boolean) && Buffer.from(Uint16Array.from(shown.split(',')).buffer).equals(drawn)).toBe(true);
    });
  }
  await button(page, 'Back').hover();
  await page.mouse.down();
  await screenSays(page, /^NO INPUT/);
  await page.mouse.up();

  const { pin } = await box.request('GET', '/api/pin');
  for (let presses = 0; !(await box.request('GET', '/api/panel')).description.includes(pin); presses++) {
    expect(presses).toBeLessThan(20);
    await box.request('POST', '/api/panel/buttons/view', {});
  }
  await screenSays(page, pin);
  await box.set({ 'web.pin': 'curtain-up' });
  await screenSays(page, /^Hidden/);
  await button(page, 'Mute').click();
  await enter(page, 'PIN', 'curtain-down');
  await shows(page.getByRole('dialog'), 'The PIN is wrong');
  await enter(page, 'PIN', 'curtain-up');
  await screenSays(page, 'curtain-up');
  expect((await box.request('GET', '/api/settings'))['output.mute']).toBe(false);

  await button(page, 'Lock').click();
  await screenSays(page, /^Hidden/);
  await go(page, 'Monitor');
  await button(page, 'Jam').click();
  await enter(page, 'PIN', 'curtain-up');
  await eventually(async () => expect((await box.request('GET', '/api/settings')).mode).toBe('jam'));
});

test('on a phone every page fits, and the clock stops when the box falls silent or dies, then finds it again', async () => {
  const box = await runBox(['--sim'], { mode: 'generate' });
  const page = await open(box.url, { viewport: { width: 360, height: 740 } });
  await shows(state(page), 'GENERATE');
  for (const name of await page.getByRole('navigation', { name: 'Pages' }).getByRole('link').allTextContents()) {
    await page.getByRole('navigation', { name: 'Pages' }).getByText(name, { exact: true }).click();
    await shows(page.locator('h1'), name);
    await page.locator('main :is(section, .clock)').first().waitFor();
    expect([name, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([name, 360]);
    if (await page.locator('main.bare').count()) await page.goBack();
  }
  await go(page, 'Clock');
  const clock = timer(page, 'Output timecode');
  async function expectLoss() {
    await shows(page.getByRole('alert'), 'No contact with the box');
    await shows(state(page), 'NO CONTACT');
    await shows(clock, 'none');
  }
  await shows(clock, /^00:0\d:/);
  box.child.kill('SIGSTOP');
  await expectLoss();
  box.child.kill('SIGCONT');
  await shows(clock, /^00:0\d:/);
  await box.stop('SIGKILL');
  await expectLoss();
  await runBox(['--sim'], { 'web.port': new URL(box.url).port, mode: 'generate', 'generate.start': '05:00:00:00' });
  await shows(clock, /^05:0\d:/);
  expect(await page.getByRole('alert').count()).toBe(0);
});
