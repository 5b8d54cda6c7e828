import { readFileSync } from 'node:fs';
import { writeMidi } from 'midi-file';
import type { Page } from 'playwright-core';
import { expect, test, vi } from 'vitest';
import { eventually, runBox } from '../support/box/run.js';
import { shows, useBrowser } from '../support/browser.js';
import { cueNames, folderWithShow, playFrom, type RunningBox } from '../support/cue-box.js';

const open = useBrowser();
vi.setConfig({ testTimeout: 300_000 });

const MARKUP = '=1+1 <img src=x onerror=alert(1)>';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const field = (page: Page, label: string) => page.getByRole('dialog').getByLabel(label, { exact: true });
const holds = (box: RunningBox, names: string[]) => eventually(async () => expect(await cueNames(box)).toEqual(names));
const choose = (page: Page, name: string, content: string | Buffer) =>
  page
    .locator('input[type=file]')
    .last()
    .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });

async function parkedBox(settings = {}, sheet = '') {
  const generator = { mode: 'generate', 'generate.start': '01:00:00:00' };
  const box = await runBox(['--sim'], { ...generator, ...settings }, sheet ? { dataDir: folderWithShow(sheet) } : {});
  for (const command of ['stop', 'reset']) await box.request('POST', '/api/command', { command });
  return box;
}

async function save(page: Page, action = 'Save') {
  await page.getByRole('dialog').getByRole('button', { name: action, exact: true }).click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

test('on a phone, a CueKeeper counts down through standby and go, filters, arms, and logs what fired', async () => {
  const sheet = `Time,Name,Dept\n01:00:01:00,Preset,LX\n01:00:09:00,${MARKUP},Video\n02:00:00:00,Bows,LX`;
  const settings = { product: 'cuekeeper', 'cues.standby': '1h', 'cues.go': '1m' };
  const box = await parkedBox(settings, sheet);
  const song = {
    name: 'Waltz',
    start: '00:59:50:00',
    end: '01:03:00:00',
    tempoMap: { meters: [{ beats: 3, noteType: 4 }] },
  };
  await box.request('PATCH', '/api/show', { edits: [{ kind: 'song', now: song }] });
  const page = await open(box.url, { viewport: { width: 360, height: 700 } });
  const countdown = page.getByRole('region', { name: 'Countdown' });
  await shows(countdown, /Next0:01\.0 Preset/);
  await shows(page.getByRole('region', { name: 'Song' }), /Waltz-3:007 \| 3120 bpm · 3\/4/);
  expect(await page.title()).toBe('Cues · CueKeeper');
  await button(page, 'Arm cues').click();
  await button(page, 'Disarm').waitFor();
  await playFrom(box, '01:00:08:20');
  await shows(page.getByRole('region', { name: 'Fired' }), MARKUP);
  await shows(countdown, /Standby59:\d\d\.\d Bows/);
  await shows(page.locator('.running-list .previous'), 'Preset');
  await page.getByLabel('Department').selectOption('LX');
  await shows(page.locator('.running-list .current'), 'Preset');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await page.getByRole('link', { name: 'Stage view' }).click();
  await playFrom(box, '01:59:01:00');
  await shows(countdown, /PresetGo0:\d\d\.\d Bows/);
  await box.stop('SIGKILL');
  await shows(countdown, /Next-:--\.-/);
});

test('the editor previews an import, edits by keyboard, takes the time, undoes, exports, and yields to another editor', async () => {
  const box = await parkedBox();
  const page = await open(`${box.url}/#/show`);
  await choose(page, 'tour.csv', `Time,Name\n01:00:10:00,${MARKUP}\nsoon,Lost\n01:00:20:00,Second`);
  await shows(page.getByRole('region', { name: 'Rows left out' }), /Line 3: "soon"/);
  await shows(page.getByRole('listbox', { name: 'Cues in the file' }), MARKUP);
  expect(await cueNames(box)).toEqual([]);
  await save(page, 'Import');
  await holds(box, [MARKUP, 'Second']);

  await page.getByRole('listbox').focus();
  for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
  await field(page, 'Name').fill('Blinders');
  await field(page, 'Actions').fill('gpio 7');
  await button(page, 'Save').click();
  await shows(page.getByRole('dialog').getByRole('alert'), /contact must be/);
  await field(page, 'Actions').fill('gpio 2\nmsc go 4');
  await field(page, 'Timecode').fill('1:20');
  await button(page, 'Save').click();
  await shows(page.getByRole('dialog').getByRole('alert'), /could end in seconds or in frames/);
  await button(page, 'Timecode: take the present time').click();
  await save(page);
  await shows(page.getByRole('option').first(), /^01:00:00:00.*Blinders.*gpio 2 100ms; msc go 4/);
  await page.keyboard.press('m');
  await holds(box, [MARKUP, 'Blinders', 'Mark']);
  for (const key of ['Control+z', 'Control+z', 'Control+z']) await page.keyboard.press(key);
  await holds(box, []);
  await page.keyboard.press('Control+Shift+z');
  await shows(page.getByRole('listbox'), 'Second');

  await page.getByRole('option', { name: /Second/ }).click();
  const was = (await box.request('GET', '/api/show')).show.lists[0].cues[1];
  await box.request('PATCH', '/api/show', {
    edits: [{ kind: 'cue', list: 'Main', was, now: { ...was, name: 'Theirs' } }],
  });
  await shows(page.locator('.editor .cue-table'), 'Theirs');
  await field(page, 'Name').fill('Mine');
  await page.keyboard.press('Enter');
  await shows(page.getByRole('dialog').getByRole('alert'), /Someone else has changed/);
  await save(page, 'Cancel');
  await button(page, 'Undo').click();
  await shows(page.locator('.toast'), /Someone else has changed the show/);
  await holds(box, [MARKUP, 'Theirs']);

  await button(page, 'New song').click();
  const track = [
    { deltaTime: 0, type: 'setTempo', microsecondsPerBeat: 625_000 },
    { deltaTime: 9600, type: 'endOfTrack' },
  ];
  await choose(
    page,
    'Ballad.mid',
    Buffer.from(writeMidi({ header: { format: 0, numTracks: 1, ticksPerBeat: 480 }, tracks: [track] })),
  );
  await shows(page.getByRole('dialog').getByRole('status'), '96 bpm');
  await field(page, 'Tempo map').fill(`${await field(page, 'Tempo map').inputValue()}\n3 140 3/4`);
  await save(page);
  expect((await box.request('GET', '/api/show')).show.songs).toMatchObject([
    { name: 'Ballad', tempoMap: { tempos: [{ bpm: 96 }, { bpm: 140, quarters: 8 }] } },
  ]);

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Export CSV' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain(`,'${MARKUP},`);
});

test('the editor draws only the rows in sight of 10,000 cues, and reaches the last', async () => {
  const rows = Array.from({ length: 10_000 }, (_, i) => `${3600 + i},Cue ${i + 1}`);
  const box = await parkedBox({}, `Seconds,Name\n${rows.join('\n')}`);
  const page = await open(`${box.url}/#/show`);
  await page.getByRole('listbox').press('End');
  const selected = page.getByRole('option', { selected: true });
  await shows(selected, 'Cue 10000');
  expect(await page.getByRole('option').count()).toBeLessThan(100);
  await page.keyboard.press('Delete');
  await shows(selected, 'Cue 9999');
  await page.keyboard.press('/');
  await page.keyboard.type('cue 777');
  await shows(page.locator('.cue-filters [role=status]'), '11 cues');
});
