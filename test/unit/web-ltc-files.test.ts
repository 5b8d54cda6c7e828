import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { getPriority } from 'node:os';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { eventually } from '../support/box/run.js';
import { scratchFolder } from '../support/cli.js';
import { ltcFile } from '../support/ltc-files.js';
import { serveStandIn } from '../support/web.js';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, statfs: vi.fn(real.statfs) };
});

async function shelf() {
  const { api, box } = await serveStandIn();
  const root = join(box.settings.folder, 'ltc-files');
  const list = async () => (await api('GET', '/api/ltc-files')).json;
  const reaches = (state: string) => eventually(async () => expect((await list()).job.state).toBe(state));
  return { api, box, root, list, reaches, start: (order) => api('POST', '/api/ltc-files/job', order) };
}

/** The writer, which is this process's only child. */
const writerPid = () => Number(readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8'));

test('the box writes the file that generate would, never replaces it, and removes it on request', async () => {
  const { api, box, root, list, reaches, start } = await shelf();
  const options = { start: '00:00:59;28', rate: '29.97df', duration: '2s', bits: 24, ltcChannel: 2 } as const;
  const order = { ...options, name: 'Überture', folder: 'Act 1' };
  expect((await start(order)).json).toMatchObject({ path: 'Act 1/Überture.wav', state: 'running' });
  await reaches('done');
  const { bytes } = ltcFile(options);
  expect(readFileSync(join(root, 'Act 1', 'Überture.wav')).equals(bytes)).toBe(true);
  expect((await list()).files).toEqual([{ folder: 'Act 1', name: 'Überture.wav', bytes: bytes.length }]);
  expect(box.events().at(-1).message).toBe('Wrote the LTC file Act 1/Überture.wav');
  expect((await start(order)).status).toBe(409);
  await api('DELETE', `/api/ltc-files?${new URLSearchParams({ folder: 'Act 1', name: 'Überture.wav' })}`);
  expect(readdirSync(root)).toEqual([]);
});

test('one job runs at a time, at low priority, and a cancelled one leaves nothing', async () => {
  const { api, root, list, start } = await shelf();
  const answers = await Promise.all(['a', 'b'].map((name) => start({ duration: '1h', name })));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
  if (existsSync(`/proc/self/task/${process.pid}/children`))
    expect(getPriority(writerPid())).toBeGreaterThanOrEqual(10);
  await eventually(async () => expect((await list()).job.writtenBytes).toBeGreaterThan(0));
  await api('DELETE', '/api/ltc-files/job');
  expect((await list()).job.state).toBe('cancelled');
  expect(readdirSync(root)).toEqual([]);
});

test('a file that would eat into the disk’s reserve is refused, and what a power cut left is cleared', async () => {
  const { root, list, start } = await shelf();
  mkdirSync(root);
  for (const name of ['.timekeeper-1-old.part', '.timekeeper-2-new.part']) writeFileSync(join(root, name), '');
  utimesSync(join(root, '.timekeeper-1-old.part'), 0, 0);
  vi.mocked(statfs).mockResolvedValueOnce({ bsize: 1000, blocks: 2e6, bavail: 205_000 } as never);
  const { status, json } = await start({ duration: '1m' });
  expect([status, json.error]).toEqual([507, '5.76 MB are needed, and the box has room for 5 MB']);
  expect([readdirSync(root), (await list()).job]).toEqual([['.timekeeper-2-new.part'], null]);
});

test('bad orders are refused by name, and nothing outside the allowed folder is written or removed', async () => {
  const { api, root, list, start } = await shelf();
  const outside = scratchFolder();
  writeFileSync(join(outside, 'keep.wav'), '');
  mkdirSync(root);
  symlinkSync(outside, join(root, 'link'));
  for (const [change, words] of [
    [{ folder: '..' }, 'holds a folder'],
    [{ folder: outside }, 'holds a folder'],
    [{ name: '../x' }, 'holds a folder'],
    [{ folder: 'link' }, 'a link'],
    [{ start: '00:01:00;00', rate: '29.97df' }, '00:01:00;02'],
    [{ duration: '' }, 'give a duration'],
    [{ level: {} }, 'level must be'],
    [{ length: '1s' }, '"length" is not one of'],
  ] as const) {
    const { status, json } = await start({ duration: '1s', ...change });
    expect([status, json.error]).toEqual([400, expect.stringContaining(words)]);
  }
  for (const query of ['folder=link&name=keep.wav', 'name=../settings.json', 'folder=..&name=settings.json'])
    expect((await api('DELETE', `/api/ltc-files?${query}`)).status).toBe(400);
  expect((await api('DELETE', '/api/ltc-files?name=link')).status).toBe(404);
  expect([readdirSync(outside), (await list()).files]).toEqual([['keep.wav'], []]);
});
