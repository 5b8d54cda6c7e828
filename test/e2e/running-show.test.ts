import { describe, expect, test } from 'vitest';
import { standInBoard } from '../support/box/board.js';
import { eventually, runBox } from '../support/box/run.js';
import { cueNames, folderWithShow, oscListener, playFrom, showStatus } from '../support/cue-box.js';
import { call } from '../support/web.js';

const SHEET = `Timecode,Name,Actions
01:00:00:00,Top,osc /top; msc go 1
01:00:00:10,Flash,osc /flash; gpio 2 60s
02:00:00:00,Later,osc /later
03:00:00:00,Elsewhere,osc 3 /nowhere
`;

const GENERATOR = { mode: 'generate', 'generate.start': '00:30:00:00' };

describe('a stored show in the running box', () => {
  test('fires only once armed, and stays armed when the wire thread restarts', async () => {
    const osc = await oscListener();
    const box = await runBox(
      ['--sim'],
      { ...GENERATOR, 'cues.osc1': osc.endpoint },
      { dataDir: folderWithShow(SHEET) },
    );
    expect(showStatus(await box.status())).toMatchObject({
      armed: false,
      cues: 4,
      warnings: ['Cues cannot send OSC to target 3: cues.osc3 is off'],
    });
    await playFrom(box, '01:00:00:00');
    await box.until('past the cues', ({ timecode }) => timecode && timecode > '01:00:00:15');
    await box.request('POST', '/api/command', { command: 'arm' });
    await playFrom(box, '01:00:00:00');
    await box.until('closed a contact', (status) => showStatus(status).closedContacts[0] === 2);
    await eventually(() => expect(osc.heard).toEqual(['/top', '/flash']));

    await box.inject({ thread: 'wire', fault: 'crash' });
    await box.until('opened it again', (status) => showStatus(status).closedContacts.length === 0);
    await playFrom(box, '01:59:59:10');
    await eventually(() => expect(osc.heard).toEqual(['/top', '/flash', '/later']));
    const fired = () => box.log().flatMap(({ kind, msg }) => (kind === 'cue' ? [msg] : []));
    await eventually(() =>
      expect(fired().slice(0, 3)).toEqual(['Fired cue Top', 'Fired cue Flash', 'Fired cue Later']),
    );
  });

  test("arms at boot if so set, closes the board's contact, and opens it on stopping", async () => {
    const board = standInBoard();
    const settings = { ...GENERATOR, 'cues.armOnBoot': true, 'audio.device': 'off', 'midi.port': 'off' };
    const panel = { 'panel.display': 'off', 'panel.buttons': 'off', 'panel.ledPins': 'off' };
    const box = await runBox([], { ...settings, ...panel }, { env: board.env, dataDir: folderWithShow(SHEET) });
    await box.untilDevice('contacts', 'ok');
    await playFrom(box, '01:00:00:00');
    await eventually(() => expect([board.isOn('cue1'), board.isOn('cue2')]).toEqual([false, true]));
    expect(await box.stop()).toBe(0);
    expect(board.isOn('cue2')).toBe(false);
  });

  test('a change that is refused leaves the show as it was, and a backup brings it back', async () => {
    const box = await runBox(['--sim'], {}, { dataDir: folderWithShow(SHEET) });
    const before = await box.request('GET', '/api/show');
    const backup = await box.request('GET', '/api/backup');
    const refused = async (method: string, route: string, body: unknown, headers = {}) =>
      (await call(`${box.url}/api/${route}`, method, body, headers)).status;
    expect([
      await refused('POST', 'show/preview', ''),
      await refused('POST', 'show/preview?rate=fast', SHEET),
      await refused('POST', 'show/preview', '', { 'content-length': 40e6 }),
      await refused('PUT', 'show', { show: { ...before.show, rate: '0' } }),
      await refused('PUT', 'show', { show: { ...before.show, lists: [] }, revision: 'older' }),
      await refused('PATCH', 'show', { edits: [{ kind: 'cue', list: 'Main', now: { timecode: '25:00:00:00' } }] }),
      await refused('POST', 'restore', { ...backup, settings: { mode: 'jam' }, show: { ...before.show, songs: 3 } }),
      await refused('POST', 'restore', { ...backup, settings: { mode: 'nap' }, show: { ...before.show, lists: [] } }),
    ]).toEqual([400, 400, 413, 400, 409, 400, 400, 400]);
    expect(await box.request('GET', '/api/show')).toEqual(before);
    expect((await box.request('GET', '/api/settings')).mode).toBe('chase');

    await box.request('PUT', '/api/show', { show: { ...before.show, lists: [] }, revision: before.revision });
    expect(await cueNames(box)).toEqual([]);
    await box.request('POST', '/api/restore', backup);
    await box.stop('SIGKILL');
    expect(await (await runBox(['--sim'], {}, { dataDir: box.dataDir })).request('GET', '/api/show')).toEqual(before);
  });

  test('the demo has a show, and sends its MIDI clock while disarmed', async () => {
    const box = await runBox(['--sim', '--demo']);
    expect(showStatus(await box.status())).toMatchObject({ name: 'Demo show', armed: false, warnings: [] });
    await box.request('PATCH', '/api/rack/deck', { locate: '10:00:05:00' });
    await eventually(async () => expect((await box.request('GET', '/api/rack')).midi).toContainEqual([0xf8]));
  });
});
