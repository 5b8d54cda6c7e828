import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src/engine/settings/schema.js';
import { openEnvelope } from '../../src/runtime/store/document-format.js';
import { SETTINGS_FORMAT } from '../../src/runtime/store/settings-file.js';
import { openSettings } from '../../src/runtime/store/settings-store.js';
import { scratchFolder } from '../support/cli.js';

const fileOf = (fields) => JSON.stringify({ format: 'timekeeper-settings', version: 1, ...fields }, null, 2);

function dataFolder(files = {}) {
  const folder = scratchFolder();
  const path = (name = 'settings.json') => join(folder, name);
  for (const [name, content] of Object.entries(files)) writeFileSync(path(name), content);
  const notices = [];
  async function boot(overrides = {}) {
    const store = await openSettings({ folder, overrides, report: ({ message }) => notices.push(message) });
    await store.settled();
    return store;
  }
  return { folder, path, notices, boot, read: (name?) => readFileSync(path(name), 'utf8') };
}

describe('stored settings', () => {
  test('a change is there after a restart, in files that only their owner reads', async () => {
    const { boot, folder, path, notices } = dataFolder();
    await (await boot()).change({ mode: 'JAM', 'ltc.level': '-6' });
    expect((await boot()).current).toEqual({ ...DEFAULT_SETTINGS, mode: 'jam', 'ltc.level': -6 });
    expect(readdirSync(folder).map((name) => statSync(path(name)).mode & 0o777)).toEqual([0o600, 0o600]);
    expect(notices).toEqual([]);
  });

  test('each box keeps a PIN of its own, until one is set', async () => {
    const [one, other] = [dataFolder(), dataFolder()];
    const { pin } = await one.boot();
    expect(pin).toMatch(/^\d{6}$/);
    expect([(await other.boot()).pin, (await dataFolder().boot()).pin]).not.toEqual([pin, pin]);
    expect((await one.boot({ 'web.pin': 'letmein' })).pin).toBe('letmein');
    expect((await one.boot()).pin).toBe(pin);
  });

  test('an override is never stored, but a later change to its key is', async () => {
    const { boot } = dataFolder();
    const store = await boot({ mode: 'generate', freewheel: '9s', offset: '01:00:00:00' });
    await store.change({ freewheel: '5s', offset: '01:00:00:00' });
    expect(store.current).toMatchObject({ mode: 'generate', freewheel: '5s' });
    expect(store.unstoredKeys()).toEqual(['mode']);
    expect((await boot()).current).toMatchObject({ mode: 'chase', freewheel: '5s', offset: '01:00:00:00' });
  });

  test('a bad part of a change names its key and changes nothing', async () => {
    const { boot, read } = dataFolder();
    const store = await boot();
    const before = read();
    await expect(store.change({ mode: 'jam', freewheel: 'soon' })).rejects.toThrow(/^freewheel: /);
    expect([store.current, read()]).toEqual([DEFAULT_SETTINGS, before]);
  });

  test('changes made at once all hold, in order, each only once its listeners have finished', async () => {
    const { boot } = dataFolder();
    const store = await boot();
    const heard = [];
    store.onChange((settings) => new Promise((done) => setTimeout(done, 2)).then(() => heard.push(settings['mmc.id'])));
    const patches = [{ 'mmc.id': 1 }, { mode: 'jam' }, { 'mmc.id': 'x' }, { 'mmc.id': 2 }, { freewheel: '1s' }];
    await Promise.allSettled(patches.map((patch) => store.change(patch)));
    expect(heard).toEqual([1, 1, 2, 2]);
    expect((await boot()).current).toMatchObject({ 'mmc.id': 2, mode: 'jam', freewheel: '1s' });
  });

  test.each([
    ['cut short', (text) => text.slice(0, 50)],
    ['empty', () => ''],
    ['zeroed', (text) => '\0'.repeat(text.length)],
    ['another program’s', () => '{"mode": "generate"}'],
    ['too deep', () => fileOf({ settings: {} }).replace('{}', `{"a":${'['.repeat(9999)}${']'.repeat(9999)}}`)],
  ])('a file that is %s is set aside and reported, and the last good copy is used', async (_, damage) => {
    const { boot, path, read, notices } = dataFolder();
    await (await boot()).change({ mode: 'jam' });
    const damaged = damage(read());
    for (const count of [1, 2]) {
      writeFileSync(path(), damaged);
      expect((await boot()).current.mode).toBe('jam');
      expect(notices).toHaveLength(count);
    }
    expect(notices[0]).toMatch(/settings\.json is damaged .* settings\.json\.damaged-1; the last good copy/);
    expect([read('settings.json.damaged-1'), read('settings.json.damaged-2')]).toEqual([damaged, damaged]);
    expect(JSON.parse(read()).settings).toEqual({ mode: 'jam' });
  });

  test('with both copies damaged the box starts from its defaults, and quotes no secret', async () => {
    const { boot, read, notices } = dataFolder({ 'settings.json': '{"web.pin": s3cret}', 'settings.json.good': 'x' });
    expect((await boot()).current).toEqual(DEFAULT_SETTINGS);
    expect(read('settings.json.good.damaged-1')).toBe('x');
    expect(notices.join()).toContain('no good copy');
    expect(notices.join()).not.toContain('s3cret');
  });

  test.each([{ settings: { mode: 'jam', later: 1 } }, { settings: ['another shape'] }])(
    'a newer release’s file stays as it is, and changes are kept beside it: %j',
    async (fields) => {
      const newer = fileOf({ version: 2, ...fields });
      const { boot, read, notices } = dataFolder({ 'settings.json': newer, 'settings.json.good': newer });
      await (await boot()).change({ freewheel: '7s' });
      expect((await boot()).current).toMatchObject({ freewheel: '7s', mode: fields.settings.mode ?? 'chase' });
      expect([read(), read('settings.json.good')]).toEqual([newer, newer]);
      expect(notices[0]).toContain('from a newer release');
    },
  );

  test('unknown keys are kept, and one bad value costs only itself', async () => {
    const settings = { mode: 'chaes', freewheel: '5s', 'later.key': [1] };
    const { boot, read, notices } = dataFolder({ 'settings.json': fileOf({ settings, note: 'mine' }) });
    const store = await boot();
    await store.change({ 'mmc.id': 3 });
    expect(store.current).toEqual({ ...DEFAULT_SETTINGS, freewheel: '5s', 'mmc.id': 3 });
    expect(JSON.parse(read())).toMatchObject({ note: 'mine', settings });
    expect(notices).toEqual([expect.stringContaining('mode: "chaes"')]);
  });

  const saved = fileOf({ settings: { mode: 'jam' }, presets: { Bühne: {} } }).replaceAll('\n', '\r\n');
  test.each([
    ['a byte-order mark', `\ufeff${saved}`],
    ['UTF-16', Buffer.from(`\ufeff${saved}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${saved}`, 'utf16le').swap16()],
    ['a Windows code page', Buffer.from(saved, 'latin1')],
    ['comments and a trailing comma', `// mine\n${saved.replace('"jam"', '"jam", /* was "chase" */')}`],
  ])('a file or a backup saved with %s opens', async (_, content) => {
    const { boot, notices } = dataFolder({ 'settings.json': content });
    const restored = await dataFolder().boot();
    await restored.restore(Buffer.from(content));
    for (const store of [await boot(), restored])
      expect([store.current.mode, store.presets.names()]).toEqual(['jam', ['Bühne']]);
    expect(notices).toEqual([]);
  });

  test('text that looks like a comment or a trailing comma stays as it is', async () => {
    const tricky = fc.string({ unit: fc.constantFrom('/', '*', ',', '}', ']', '"', '\\', '\n', ' ', 'é') });
    await fc.assert(
      fc.asyncProperty(fc.array(tricky), async (texts) => {
        const { fields } = await openEnvelope(Buffer.from(fileOf({ texts })), SETTINGS_FORMAT);
        expect(fields).toEqual({ texts });
      }),
    );
  });

  test('a failed write is an error that changes nothing, and a change for this run still works', async () => {
    const { boot, path, notices } = dataFolder();
    const store = await boot();
    mkdirSync(path('settings.json.part'));
    await expect(store.change({ mode: 'jam' })).rejects.toThrow(/cannot store .*settings\.json/);
    expect([store.current.mode, notices.length]).toEqual(['chase', 1]);
    await store.changeForThisRun({ mode: 'generate' });
    rmSync(path('settings.json.part'), { recursive: true });
    await store.change({ freewheel: '3s' });
    expect(store.current.mode).toBe('generate');
    expect((await boot()).current).toMatchObject({ mode: 'chase', freewheel: '3s' });
  });

  test('the box starts, with a PIN, when its folder cannot be made', async () => {
    const { path } = dataFolder({ file: '' });
    const notices = [];
    const store = await openSettings({ folder: path('file/data'), report: ({ message }) => notices.push(message) });
    await store.settled();
    expect(store.pin).toMatch(/^\d{6}$/);
    expect(notices).toEqual([expect.stringContaining('its folder is a file')]);
  });
});

describe('presets, backups and the factory reset', () => {
  test.each(['Act 1', '__proto__', '../up'])(
    'preset %s brings back a set-up, and leaves the box’s own alone',
    async (name) => {
      const { boot } = dataFolder();
      const first = await boot({ mode: 'jam' });
      await first.presets.save(name);
      await first.change({ freewheel: '9s', 'web.port': 9000, 'web.pin': '4711', 'panel.display': 'oled' });
      const store = await boot({ offset: '01:00:00:00' });
      await store.presets.load(name);
      const expected = {
        ...DEFAULT_SETTINGS,
        mode: 'jam',
        'web.port': 9000,
        'web.pin': '4711',
        'panel.display': 'oled',
      };
      expect([store.current, (await boot()).current]).toEqual([expected, expected]);
      await store.presets.remove(name);
      await expect(store.presets.load(name)).rejects.toThrow('there is no preset');
    },
  );

  test('a backup holds no secret or override, and moves settings and presets to another box', async () => {
    const [from, to] = [await dataFolder().boot({ 'mmc.id': 5 }), await dataFolder().boot()];
    await from.change({ mode: 'jam', 'web.pin': 'hush-hush', 'web.port': 9000 });
    await from.presets.save('Tour');
    await to.change({ freewheel: '9s', 'web.pin': 'mine' });
    expect(from.backup()).not.toMatch(/hush|pin/);
    expect(await to.restore(Buffer.from(from.backup()))).toEqual([]);
    expect(to.current).toEqual({ ...DEFAULT_SETTINGS, mode: 'jam', 'web.pin': 'mine' });
    expect(to.presets.names()).toEqual(['Tour']);
  });

  test.each([
    [fileOf({ settings: { freewheel: '1s', mode: 'fast' } }), 'mode: "fast"'],
    [fileOf({ settings: {}, presets: { A: { offset: 'x' } } }), 'preset "A": offset'],
    [fileOf({ settings: {}, version: 2 }), 'newer release'],
    ['{\n"format": "timekeeper-settings"\n"version": 1}', 'line 3'],
    [fileOf({ settings: { 'ltc.level': 0, mode: 'jam' } }).replace(': 0', ': NaN'), 'line 5'],
    ['{"format": "timekeeper-show", "version": 1}', '"timekeeper-show"'],
  ])('a bad backup says why, and changes nothing (%#)', async (text, reason) => {
    const store = await dataFolder().boot();
    await store.change({ mode: 'jam' });
    await expect(store.restore(Buffer.from(text))).rejects.toThrow(reason);
    expect(store.current).toEqual({ ...DEFAULT_SETTINGS, mode: 'jam' });
  });

  test('a factory reset leaves no secret on disk, and keeps this run’s overrides', async () => {
    const { boot, read } = dataFolder();
    const store = await boot({ 'web.port': 0 });
    await store.change({ mode: 'jam', 'web.pin': 'hush-hush' });
    await store.presets.save('Tour');
    await store.factoryReset();
    expect([store.current, store.presets.names()]).toEqual([{ ...DEFAULT_SETTINGS, 'web.port': 0 }, []]);
    expect(read() + read('settings.json.good')).not.toMatch(/hush|jam/);
  });
});
