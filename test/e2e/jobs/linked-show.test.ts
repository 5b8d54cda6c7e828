// Follows docs/how-to/linked-show.md.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, runBox } from '../../support/box/run.js';
import { scratchFolder, timekeeper } from '../../support/cli.js';
import { oscListener, showStatus } from '../../support/cue-box.js';
import { freePort, LOOPBACK } from '../../support/link/ports.js';

const SHEET = `Act One;;;;
;;;;
Q;TC;Dept;Cue;Actions
1;01:00:02:00;LX;House out;osc /lx/1
2;01:00:03:00;SND;Thunder;osc /sound/2
3;TBC;LX;Storm;osc /lx/3
4;01:10:02:00;LX;Blackout;osc /lx/4
`.replaceAll('\n', '\r\n');

const MARK_OF_UTF8 = '\ufeff';

test("a stage manager's spreadsheet runs on three linked boxes, and outlives the host", async () => {
  const path = join(scratchFolder(), 'cues.csv');
  writeFileSync(path, MARK_OF_UTF8 + SHEET);
  const checked = timekeeper(['cues', path, '--rate', '25']);
  expect(checked.stdout).toMatch(/House out.*Thunder.*Blackout/s);
  expect(checked.stderr).toMatch(/line 6.*TBC/);

  const desk = await oscListener();
  const [hostAt, standbyAt] = [`${LOOPBACK}:${await freePort()}`, `${LOOPBACK}:${await freePort()}`];
  const linked = (name: string, role: string, settings: object) =>
    runBox(['--sim'], { 'link.name': name, 'link.role': role, 'link.token': 'a long secret', ...settings });
  const boxes = await Promise.all([
    linked('Prompt desk', 'host', { 'link.listen': hostAt }),
    linked('Spare', 'standby', { 'link.listen': standbyAt, 'link.join': hostAt }),
    linked('Lighting', 'client', { 'link.join': `${hostAt},${standbyAt}`, 'cues.osc1': desk.endpoint }),
  ]);
  const [host, , lighting] = boxes;
  await eventually(async () =>
    expect(JSON.stringify(await host.request('GET', '/api/link/roster'))).toMatch(/Spare.*Lighting|Lighting.*Spare/),
  );

  const preview = await fetch(`${host.url}/api/show/preview?name=Tour`, { method: 'POST', body: MARK_OF_UTF8 + SHEET });
  await host.request('PUT', '/api/show', await preview.json());
  const { revision } = showStatus(await host.status());
  for (const box of boxes) {
    const status = await box.until('had the show', (now) => showStatus(now).revision === revision);
    expect(showStatus(status)).toMatchObject({ name: 'Tour', cues: 3 });
  }

  await lighting.request('POST', '/api/command', { command: 'arm' });
  await host.set({ 'generate.start': '01:00:00:00', mode: 'generate' });
  await eventually(() => expect(desk.heard).toEqual(['/lx/1', '/sound/2']));

  await host.request('POST', '/api/command', { command: 'locate', timecode: '01:09:59:00' });
  for (const box of boxes) await box.until('located', ({ timecode }) => timecode && timecode > '01:09:59:05');
  await host.stop('SIGKILL');
  await lighting.until('warned', ({ warnings }) => warnings.some((warning) => warning.includes('has taken over')));
  await eventually(() => expect(desk.heard).toEqual(['/lx/1', '/sound/2', '/lx/4']));
  expect(await lighting.untilState('locked')).toMatchObject({ source: 'link' });
});
