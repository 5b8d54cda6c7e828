import { expect, test, vi } from 'vitest';
import { eventually, runBox } from '../support/box/run.js';
import { cueNames, folderWithShow, oscListener, playFrom, type RunningBox, showStatus } from '../support/cue-box.js';
import { freePort } from '../support/link/ports.js';
import { call } from '../support/web.js';

vi.setConfig({ testTimeout: 300_000 });

const SHEET = `Summer tour;;;;
Q;TC;Cue;Dept;Actions
1;01:00:05:00;House out;LX;osc /house
2;01:00:05:10;Title;Video;osc /title
3;01:10:00:00;Bows;LX;osc /bows
`;
const NAMES = ['House out', 'Title', 'Bows'];
const LINK = { 'link.token': 'a long secret for this test' };

const holds = (box: RunningBox, names: string[]) => eventually(async () => expect(await cueNames(box)).toEqual(names));

test("a spreadsheet's show runs on three linked boxes, follows edits, and outlasts the host and a reboot", async () => {
  const oscs = [await oscListener(), await oscListener(), await oscListener()];
  const cues = (i: number) => ({ ...LINK, 'cues.armOnBoot': true, 'cues.osc1': oscs[i].endpoint });
  const lead = { product: 'cuemaster', mode: 'generate', 'generate.start': '00:30:00:00' };
  const address = `127.0.0.1:${await freePort()}`;
  const host = await runBox(['--sim'], { ...cues(0), ...lead, 'link.role': 'host', 'link.listen': address });
  const client = { 'link.role': 'client', 'link.join': address };
  const [keeper, display] = await Promise.all([
    runBox(['--sim'], { ...cues(1), ...client }, { dataDir: folderWithShow('Time,Name\n09:00:00:00,Its own') }),
    runBox(['--sim'], { ...cues(2), ...client, product: 'cuekeeper' }),
  ]);
  await Promise.all([keeper, display].map((box) => box.untilState('locked')));
  expect(await cueNames(keeper)).toEqual(['Its own']);

  const { json: preview } = await call(`${host.url}/api/show/preview?name=Tour`, 'POST', SHEET);
  expect(await cueNames(host)).toEqual([]);
  const { revision } = await host.request('PUT', '/api/show', preview);
  for (const box of [keeper, display]) await box.until('in step', (status) => showStatus(status).revision === revision);
  await playFrom(host, '01:00:01:00');
  for (const { heard } of oscs) await eventually(() => expect(heard).toEqual(['/house', '/title']));
  expect(await display.request('GET', '/api/show/view?department=lx')).toMatchObject({
    current: { name: 'House out' },
    next: { name: 'Bows' },
  });

  const was = preview.show.lists[0].cues[0];
  const edits = [{ kind: 'cue', list: 'Main', was, now: { ...was, name: 'Dark' } }];
  await expect(keeper.request('PATCH', '/api/show', { edits })).rejects.toThrow(/409 .*on the host/);
  await host.request('PATCH', '/api/show', { edits });
  const edited = NAMES.with(0, 'Dark');
  for (const box of [keeper, display]) await holds(box, edited);
  for (const { heard } of oscs) expect(heard).toEqual(['/house', '/title']);
  expect((await keeper.request('GET', '/api/show/fired')).map(({ name }) => name)).toEqual(['House out', 'Title']);

  await Promise.all([host.stop('SIGKILL'), keeper.stop(), display.stop()]);
  const rebooted = await runBox(['--sim'], { ...LINK, ...client }, { dataDir: keeper.dataDir });
  expect(await cueNames(rebooted)).toEqual(edited);
  expect(showStatus(await rebooted.status())).toMatchObject({ owner: 'host', armed: false });
  await rebooted.set({ 'link.role': 'off' });
  await holds(rebooted, ['Its own']);
  expect((await rebooted.request('GET', '/api/show/host-copy')).show.name).toBe('Tour');
});
