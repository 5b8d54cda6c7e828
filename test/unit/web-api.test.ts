import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { SETTING_SPECS } from '../../src/engine/settings/schema.js';
import { PanelMirror } from '../../src/ui/web/panel-mirror.js';
import { eventually } from '../support/box/run.js';
import { scratchFolder } from '../support/cli.js';
import { call, openStream, serve, serveStandIn, standInBox } from '../support/web.js';

async function takePort() {
  const holder = createServer().listen(0, '127.0.0.1');
  await once(holder, 'listening');
  onTestFinished(() => void holder.close());
  return { port: holder.address().port, free: () => once(holder.close(), 'close') };
}

describe('the API', () => {
  test('a change is in force and on disk when it is answered, and secrets are never shown', async () => {
    const folder = scratchFolder();
    const { api, box } = await serve(await standInBox({ 'web.port': 0 }, folder));
    const answer = await api('PATCH', '/api/settings', { mode: 'jam', 'web.pin': 4711 });
    expect([answer.status, box.settings.current.mode]).toEqual([200, 'jam']);
    expect(JSON.parse(readFileSync(join(folder, 'settings.json'), 'utf8')).settings.mode).toBe('jam');
    const visible = [...SETTING_SPECS].filter(([, spec]) => !spec.secret).map(([key]) => key);
    for (const { json } of [answer, await api('GET', '/api/settings')]) expect(Object.keys(json)).toEqual(visible);
  });

  test.each([
    [{ mode: 'jam', freewheel: 'soon' }, 400, /^freewheel: /],
    [{ mode: 'jam', frewheel: '1s' }, 400, /"frewheel".*freewheel/],
    [{ mode: { nested: 1 } }, 400, /^mode: /],
    ['{"__proto__": {"mode": "jam"}}', 400, /__proto__/],
    ['{"mode": "jam"', 400, /not valid JSON/],
    [['mode'], 400, /not a JSON object/],
    [{ mode: 'x'.repeat(70_000) }, 413, /64 KiB/],
  ])('a bad change is refused and changes nothing (%#)', async (body, status, reason) => {
    const { api, box } = await serveStandIn();
    for (const headers of [{}, { 'transfer-encoding': 'chunked' }]) {
      const answer = await api('PATCH', '/api/settings', body, headers);
      expect([answer.status, answer.json.error]).toEqual([status, expect.stringMatching(reason)]);
    }
    expect(box.settings.current.mode).toBe('chase');
  });

  test('a failed disk is a 507, after which status is served and a change can hold for this run', async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'settings.json.part'));
    const { api } = await serve(await standInBox({ 'web.port': 0 }, folder));
    expect((await api('PATCH', '/api/settings', { mode: 'jam' })).status).toBe(507);
    expect((await api('GET', '/api/status')).json.state).toBe('locked');
    expect((await api('PATCH', '/api/settings?store=false', { mode: 'jam' })).json.mode).toBe('jam');
  });

  test('commands are checked before the box gets them', async () => {
    const { api, box } = await serveStandIn();
    expect((await api('POST', '/api/command', { command: 'start' })).json.error).toContain('set mode to generate');
    expect((await api('POST', '/api/command', { command: 'jam' })).status).toBe(200);
    expect(box.command.mock.calls).toEqual([[{ command: 'jam' }]]);
  });

  test('wrong paths and methods are told apart, and no path leaves the page’s folder', async () => {
    const { api } = await serveStandIn();
    expect(await api('DELETE', '/api/settings')).toMatchObject({ status: 405, headers: { allow: 'GET, PATCH' } });
    for (const path of ['/api/nothing', '/..%2fcli.js', '//etc/passwd', '/api/rack'])
      expect((await api('GET', path)).status).toBe(404);
    expect((await api('PUT', '/api/presets/%ff')).status).toBe(400);
  });

  test('a client that offers HTTP/2 is served as usual', async () => {
    const { api } = await serveStandIn();
    const offer = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
    expect((await api('PATCH', '/api/settings', { mode: 'jam' }, offer)).json.mode).toBe('jam');
  });

  test('the log’s CSV keeps a formula as text', async () => {
    const { api, box } = await serveStandIn();
    box.log({ kind: 'cue', severity: 'info', message: '=HYPERLINK("x"), go' });
    box.log({ kind: 'loss', severity: 'error', message: 'Lost' });
    const lines = (await api('GET', '/api/events.csv')).text.split('\r\n');
    expect(lines[0]).toBe('\ufeffid,time,timecode,severity,kind,input,message');
    expect(lines[1]).toMatch(/,info,cue,,"'=HYPERLINK\(""x""\), go"$/);
    expect((await api('GET', '/api/events?after=1')).json).toMatchObject([{ id: 2, message: 'Lost' }]);
  });

  test('metrics are in base units, and leave out what is not measured', async () => {
    const lines = (await (await serveStandIn()).api('GET', '/metrics')).text.trimEnd().split('\n');
    for (const line of lines) expect(line).toMatch(/^# (HELP|TYPE) \w+ .+|^\w+(\{\w+="[^"]*"\})? -?[\d.e-]+$/);
    expect(lines).toEqual(
      expect.arrayContaining([
        'timekeeper_state{state="locked"} 1',
        'timekeeper_state{state="waiting"} 0',
        'timekeeper_input_drift_ratio{input="ltc-a"} 0.0000125',
        'timekeeper_device_up{role="midi"} 0',
        '# TYPE timekeeper_worker_restarts_total counter',
        'timekeeper_worker_restarts_total 3',
      ]),
    );
    expect(lines.filter((line) => line.startsWith('timekeeper_input_jitter'))).toEqual([]);
  });

  test('the OpenAPI description says truly which routes need the PIN, and every change does', async () => {
    const { api } = await serveStandIn({ 'web.pin': '4711' });
    const { paths } = (await api('GET', '/api/openapi.json')).json;
    expect(paths['/api/settings'].patch.requestBody.content['application/json'].schema.properties.mode.enum).toContain(
      'jam',
    );
    const ids = [];
    for (const [path, operations] of Object.entries(paths)) {
      for (const [method, { security, operationId }] of Object.entries(operations)) {
        const { status } = await api(method.toUpperCase(), path.replace(/\{\w+\}/g, 'x'));
        expect([operationId, status === 401]).toEqual([operationId, security.length > 0]);
        if (method !== 'get') expect([operationId, status]).toEqual([operationId, 401]);
        ids.push(operationId);
      }
    }
    expect(new Set(ids).size).toBe(ids.length);
  });

  test('the panel’s pixels arrive exactly, and a button whose holder has gone is let go', async () => {
    const { api, panel } = await serveStandIn();
    const { pixels } = (await api('GET', '/api/panel')).json;
    expect([...inflateSync(Buffer.from(pixels, 'base64'))]).toEqual([0, 0xf8, 0x1f, 0]);
    for (const _ of [1, 2]) await api('POST', '/api/panel/buttons/back', { down: true });
    await eventually(() => expect(panel.view.setButton).toHaveBeenLastCalledWith('back', false));
    expect(panel.view.setButton.mock.calls[0]).toEqual(['back', true]);
  });
});

test('the mirror’s pictures and patches always add up to the panel’s pixels', () => {
  const unpack = (base64: string) =>
    new Uint16Array(Uint8Array.from(inflateSync(Buffer.from(base64, 'base64'))).buffer);
  const dot = fc.tuple(fc.nat(16 * 8 - 1), fc.nat(2));
  fc.assert(
    fc.property(fc.array(fc.array(dot, { maxLength: 3 }), { minLength: 5 }), (steps) => {
      const picture = { width: 16, height: 8, pixels: new Uint16Array(16 * 8), revision: 0 };
      const mirror = new PanelMirror({ picture: () => picture, describe: () => '', leds: () => ({}) });
      let state = {};
      for (const dots of steps) {
        for (const [at, colour] of dots) picture.pixels[at] = colour;
        picture.revision++;
        state = { ...state, ...mirror.news() };
        expect(mirror.whole()).toEqual(state);
        const [shown, { patch }] = [unpack(state.pixels), state];
        for (const [i, colour] of patch ? unpack(patch.pixels).entries() : [])
          shown[(patch.y + Math.floor(i / patch.width)) * 16 + patch.x + (i % patch.width)] = colour;
        expect(shown).toEqual(picture.pixels);
      }
    }),
  );
});

describe('the console’s address', () => {
  test('it moves at once, and closes its old port', async () => {
    const { api, server } = await serveStandIn();
    const [before, { port, free }] = [server.url, await takePort()];
    const refused = await api('PATCH', '/api/settings', { 'web.port': port, mode: 'jam' });
    expect(refused).toMatchObject({ status: 400, json: { key: 'web.port', error: expect.stringContaining('in use') } });
    const { socket } = await openStream(before, 'status');
    await free();
    expect((await api('PATCH', '/api/settings', { 'web.port': port })).json.mode).toBe('chase');
    expect((await call(`http://127.0.0.1:${port}/api/status`)).status).toBe(200);
    await once(socket, 'close');
    await expect(call(`${before}/api/status`)).rejects.toThrow('ECONNREFUSED');
  });

  test('it stays where it is if the panel names a busy port', async () => {
    const { api, box } = await serveStandIn();
    await box.settings.change({ 'web.port': (await takePort()).port });
    expect((await api('GET', '/api/events')).json).toMatchObject([{ message: expect.stringContaining('in use') }]);
  });

  test('a stored port that is busy gives another, and says so; one from the command line is an error', async () => {
    const { port } = await takePort();
    const box = await standInBox();
    await box.settings.change({ 'web.port': port });
    const { server } = await serve(box);
    expect(box.events()[0].message).toBe(
      `web.port: port ${port} is in use by another program; the console is at ${server.url} instead`,
    );
    await expect(serveStandIn({ 'web.port': port })).rejects.toThrow(`port ${port} is in use`);
  });
});
