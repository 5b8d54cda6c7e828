// Makes the console's pictures in docs/images, from a simulated box. Needs a build, and Chromium at CHROMIUM or in /usr/bin.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { PNG } from 'pngjs';
import { startBox } from '../bench/box/start-box.mjs';
import { root } from './tools.mjs';

const PHONE = { width: 390, height: 780 };
const GAP = 16;
const pathOf = (name) => join(root, 'docs', 'images', `console-${name}.png`);

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
  args: ['--disable-gpu'],
});
const box = await startBox({ 'audio.buffer': 100 }, { args: ['--demo'] });
const changeDeck = (change) => fetch(`${box.url}/api/rack/deck`, { method: 'PATCH', body: JSON.stringify(change) });
const page = await browser.newPage();

async function picture(id, size) {
  await page.setViewportSize(size);
  await page.goto(`${box.url}/#/${id}`);
  await sleep(2500);
  return page.screenshot();
}

await changeDeck({ rate: '29.97df', noiseDbfs: -38, clockErrorPpm: 12, cableB: true });
// The plots show a minute.
await sleep(62_000);
writeFileSync(pathOf('monitor'), await picture('monitor', { width: 1440, height: 856 }));
await changeDeck({ cableB: false });
writeFileSync(pathOf('rack'), await picture('rack', { width: 1440, height: 784 }));

const phones = [];
for (const id of ['rack', 'monitor', 'settings']) phones.push(await picture(id, PHONE));
await picture('clock', PHONE);
await box.stop();
phones.push(await picture('clock', PHONE));
const sheet = new PNG({ width: phones.length * (PHONE.width + GAP) - GAP, height: PHONE.height });
for (const [i, phone] of phones.entries())
  PNG.bitblt(PNG.sync.read(phone), sheet, 0, 0, PHONE.width, PHONE.height, i * (PHONE.width + GAP), 0);
writeFileSync(pathOf('phone'), PNG.sync.write(sheet));
await browser.close();
