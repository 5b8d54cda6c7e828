// The console, open in Chromium.
import { spawnSync } from 'node:child_process';
import { type Browser, type BrowserContextOptions, chromium, type Locator } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { eventually } from './box/run.js';
import { needs } from './needs.js';

const CHROMIUM = ['chromium', 'chromium-browser', 'google-chrome']
  .map((name) => spawnSync('sh', ['-c', 'command -v "$1"', 'sh', name], { encoding: 'utf8' }).stdout?.trim())
  .find(Boolean);

/** For a test file: gives a way to open pages, which fail their test on any script error or breach of the policy. */
export function useBrowser() {
  needs(!CHROMIUM && 'Chromium is not on PATH');
  let launched: Promise<Browser> | undefined;
  afterAll(async () => (await launched)?.close());
  return async (url: string, options: BrowserContextOptions = {}) => {
    launched ??= chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu'] });
    const page = await (await launched).newPage({ viewport: { width: 1000, height: 700 }, ...options });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => {
      if (message.type() === 'error' && !/Failed to load resource|WebSocket conn/.test(message.text()))
        faults.push(message.text());
    });
    page.on(
      'request',
      (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

export const shows = (locator: Locator, text: string | RegExp) =>
  eventually(async () => expect((await locator.allTextContents()).join('\n')).toMatch(text));
