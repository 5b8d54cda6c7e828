import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { describe, expect, test, vi } from 'vitest';
import { eventually, runBox } from '../support/box/run.js';
import { shows, useBrowser } from '../support/browser.js';
import { scratchFolder, timekeeper } from '../support/cli.js';
import { chunksOf, ltcFile, waveOf } from '../support/ltc-files.js';
import { needs, noProgram } from '../support/needs.js';
import { ffmpeg, numberedVideo, numberOnShow } from '../support/numbered-video.js';

const open = useBrowser();
// Chromium is many times slower on a machine that is busy.
vi.setConfig({ testTimeout: 300_000 });

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });
const card = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const go = (page: Page, name: string) => page.getByRole('link', { name, exact: true }).click();
const give = (page: Page, file) => page.locator('.tools > :not([hidden]) input[type=file]').setInputFiles(file);
const expectToFit = async (page: Page) =>
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);

async function openTool(id: string, settings = {}) {
  const box = await runBox(['--sim'], settings);
  return { box, page: await open(`${box.url}/#/tools/${id}`, { viewport: { width: 360, height: 740 } }) };
}

test('the calculator answers as you type, and the generator downloads, asks, saves behind the PIN and cancels', async () => {
  const { box, page } = await openTool('calculator', { 'web.pin': 'curtain-up' });
  await field(page, 'Rate').waitFor();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  expect(await page.evaluate(() => document.activeElement.tagName)).toBe('MAIN');
  await field(page, 'Rate').selectOption('29.97df');
  await field(page, 'Time or sum').fill('00:00:59;29 + 1f');
  await shows(card(page, 'Calculator'), /00:01:00;02 29.97 DFFrames1800/);
  await field(page, 'Time or sum').fill('00:01:00;00');
  await shows(card(page, 'Calculator').locator('.problem'), '00:01:00;02');
  await field(page, 'Rate').selectOption('23.976');
  await field(page, 'Time or sum').fill('01:00:00:00');
  await field(page, 'Result at').selectOption('25');
  await shows(field(page, 'Result'), '01:00:03:15');
  await field(page, 'Keeping its').selectOption('rebase');
  await shows(field(page, 'Result'), '00:57:36:00');

  await go(page, 'LTC file');
  const outcome = card(page, 'The file');
  await button(page, '1 min').click();
  await field(page, 'Format').selectOption('24');
  await shows(outcome, /LTC_01-00-00-00_25fps_1m_48000Hz_24bit\.wav.*8\.64 MB/);
  await field(page, 'Pre-roll').fill('10');
  await shows(outcome, '"10" has no unit');
  expect(await button(page, 'Download').isDisabled()).toBe(true);
  await field(page, 'Pre-roll').fill('10s');
  await field(page, 'Channels').selectOption('right');
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()]);
  const { bytes, plan } = ltcFile({ start: '01:00:00:00', duration: '1m', preroll: '10s', bits: 24, ltcChannel: 2 });
  expect(download.suggestedFilename()).toBe(plan.fileName);
  expect(readFileSync(await download.path()).equals(bytes)).toBe(true);
  await button(page, 'Dismiss').click();

  await field(page, 'Folder on the box').fill('Act 1');
  await button(page, 'Save on the box').click();
  await field(page, 'PIN').fill('curtain-up');
  await page.keyboard.press('Enter');
  await shows(page.locator('.toast'), `Saved Act 1/${plan.fileName}`);
  await shows(card(page, 'On the box'), `Act 1/${plan.fileName}20.2 MB`);
  const folder = join(box.dataDir, 'ltc-files', 'Act 1');
  expect(readFileSync(join(folder, plan.fileName)).equals(bytes)).toBe(true);
  await expectToFit(page);

  await button(page, '1 h').click();
  await button(page, 'Save on the box').click();
  await shows(page.getByRole('dialog'), 'It lasts 1:00:10 and takes 1.04 GB');
  await button(page, 'Make it').click();
  await page.getByRole('progressbar').waitFor();
  expect(await button(page, 'Download').isDisabled()).toBe(true);
  await button(page, 'Cancel').click();
  await shows(page.locator('.toast'), 'Cancelled');
  expect(readdirSync(folder)).toEqual([plan.fileName]);
});

describe('with ffmpeg', () => {
  needs(noProgram('ffmpeg'));

  test('the checker gives the report of decode, and says why a recording will not sync', async () => {
    const { page } = await openTool('checker');
    const folder = scratchFolder();
    const verdict = card(page, 'Recording checker');
    async function check(name: string, bytes?: Uint8Array) {
      if (bytes) writeFileSync(join(folder, name), bytes);
      await give(page, join(folder, name));
    }
    const clean = ltcFile({ start: '10:00:00:00', duration: '4s', ltcChannel: 2 }).bytes;
    await check('clean.wav', clean);
    await shows(verdict, 'It should sync');
    await field(page, 'Channel').selectOption('1');
    await shows(verdict, /No LTC found on channel 1 .* is silent/);

    const faulty = chunksOf(ltcFile({ start: '11:00:00:00', duration: '4s', ltcChannel: 2, level: -45 }).bytes);
    faulty.data.fill(0, 4 * 96_000, 4 * 120_000);
    await check('faulty.wav', waveOf({ ...chunksOf(clean), data: faulty.data }));
    await shows(
      verdict,
      /may not sync.*Too quiet.*Dropouts.*the header says 10:00:00:00, and the LTC says 11:00:00:00/,
    );
    const printed = timekeeper(['decode', join(folder, 'faulty.wav')]).stdout.replace(/\s/g, '');
    for (const rows of [card(page, 'The LTC').locator('dl'), card(page, 'Breaks').locator('tbody')])
      expect(printed).toContain((await rows.textContent()).replace(/\s/g, ''));
    await expectToFit(page);

    const picture = numberedVideo('24', '10:00:00:00', 96);
    ffmpeg('-i', picture, '-i', join(folder, 'clean.wav'), '-c:v', 'copy', '-b:a', '256k', join(folder, 'camera.mp4'));
    await check('camera.mp4');
    await shows(verdict, 'the file says 24, and its LTC runs at 25');
    await check('notes.txt', Buffer.from('not a recording'));
    await shows(verdict, 'finds no audio that it can read in notes.txt');
    await check('cut.wav', clean.subarray(0, 30));
    await shows(verdict, '"cut.wav" is damaged');
  });

  const timer = (page: Page) => page.getByRole('timer', { name: 'Video timecode' }).locator('span');
  const landsOn = (page: Page, frame: number, timecode: string) =>
    eventually(async () =>
      expect([await numberOnShow(page), await timer(page).textContent()]).toEqual([frame, timecode]),
    );
  async function goTo(page: Page, place: string) {
    await field(page, 'Go to a timecode or frame').fill(place);
    await page.keyboard.press('Enter');
  }

  test('the player lands on the right frame at 23.976, 25 and 29.97df', async () => {
    const { page } = await openTool('player');
    for (const [speed, start, target, frame, before, last] of [
      ['24000/1001', '01:00:00:00', '01:01:12:22', 1750, '01:01:12:21', '01:01:23:07'],
      ['25', '23:59:00:00', '00:00:00:00', 1500, '23:59:59:24', '00:00:19:24'],
      ['30000/1001', '10:00:00;00', '10:01:00;02', 1800, '10:00:59;29', '10:01:06;21'],
    ] as const) {
      await give(page, numberedVideo(speed, start, 2000));
      await landsOn(page, 0, start);
      await goTo(page, target);
      await landsOn(page, frame, target);
      await button(page, 'Back a frame').click();
      await landsOn(page, frame - 1, before);
      await page.keyboard.press('ArrowRight');
      await landsOn(page, frame, target);
      for (const number of [1, 2, 49, 50, 1001, 1998]) {
        await goTo(page, `${number}`);
        await eventually(async () => expect(await numberOnShow(page)).toBe(number));
      }
      await button(page, 'Forward a second').click();
      await landsOn(page, 1999, last);
    }
    await goTo(page, '09:00:00;00');
    await shows(page.locator('.toast'), 'runs from 10:00:00;00 to 10:01:06;21');
    await expectToFit(page);
    await give(page, { name: 'notes.mov', mimeType: 'video/quicktime', buffer: Buffer.from('not a video') });
    await shows(page.getByRole('alert'), 'cannot show notes.mov');
  });

  test('the player chases the box: it waits, parks on its frame, runs with it and stops with it', async () => {
    const { box, page } = await openTool('player', { mode: 'generate' });
    const command = (command: string, timecode?: string) => box.request('POST', '/api/command', { command, timecode });
    await give(page, numberedVideo('25', '01:00:00:00', 4000));
    await button(page, 'Chase the box').click();
    await shows(card(page, 'Transport'), 'before the start');
    await command('stop');
    await command('locate', '01:00:10:07');
    await landsOn(page, 257, '01:00:10:07');
    await command('start');
    const boxFrame = async () => Math.floor((await box.status()).frame) - 90_000;
    await eventually(async () => {
      const [before, shown, after] = [await boxFrame(), await numberOnShow(page), await boxFrame()];
      expect(shown).toBeGreaterThanOrEqual(Math.max(300, before - 2));
      expect(shown).toBeLessThanOrEqual(after + 2);
      expect(await page.locator('video').evaluate((video: HTMLVideoElement) => video.paused)).toBe(false);
    });
    await command('stop');
    const { timecode } = await box.untilState('stopped');
    await landsOn(page, await boxFrame(), timecode);
  });
});
