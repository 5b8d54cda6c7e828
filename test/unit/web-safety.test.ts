import { once } from 'node:events';
import { connect } from 'node:net';
import { hostname } from 'node:os';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MAX_CONNECTIONS } from '../../src/ui/web/connections.js';
import { callerOf, PinGuard } from '../../src/ui/web/pin-guard.js';
import { checkSite } from '../../src/ui/web/site-check.js';
import { MAX_STREAMS } from '../../src/ui/web/stream.js';
import { eventually } from '../support/box/run.js';
import { openStream, serveStandIn } from '../support/web.js';

/** A proxy on this machine speaks for a caller that is not, so these tests need no other network. */
const REMOTE = { 'x-forwarded-for': '192.0.2.7' };
const bearer = (pin: string) => ({ authorization: `Bearer ${pin}` });

describe('the PIN', () => {
  test('the box’s own guards all but loopback, and one that is set guards loopback too', async () => {
    const { api, box } = await serveStandIn();
    const change = async (headers) => (await api('PATCH', '/api/settings', { mode: 'jam' }, headers)).status;
    const own = bearer(box.settings.pin);
    expect([await change({}), await change(REMOTE), await change({ ...REMOTE, ...own })]).toEqual([200, 401, 200]);
    await box.settings.change({ 'web.pin': 'open-sesame' });
    expect([await change({}), await change(own), await change(bearer('open-sesame'))]).toEqual([401, 401, 200]);
    expect((await api('GET', '/api/status', undefined, REMOTE)).status).toBe(200);
  });

  test.each([
    ['127.0.0.1', true],
    ['::ffff:127.0.0.1', true],
    ['::1', true],
    ['192.0.2.127', false],
    ['::ffff:192.0.2.7', false],
    [undefined, false],
  ])('%s is on this machine: %s', (remoteAddress, local) => {
    expect(callerOf({ socket: { remoteAddress }, headers: {} }).local).toBe(local);
  });

  function guarded() {
    const clock = { ms: 0 };
    const guard = new PinGuard({ pin: '123456', current: { 'web.pin': '' } }, () => clock.ms);
    function offer(address: string, pin?: string) {
      try {
        guard.check({ address, local: false }, pin);
        return 200;
      } catch (error) {
        return error.status;
      }
    }
    return { clock, offer };
  }

  test('after ten wrong guesses an address waits, even with the right PIN, while others do not', () => {
    const { clock, offer } = guarded();
    for (let i = 0; i < 50; i++) expect(offer('a')).toBe(401);
    for (let i = 0; i < 10; i++) expect(offer('a', `guess${i}`)).toBe(401);
    expect([offer('a', 'more'), offer('a', '123456'), offer('b', '123456')]).toEqual([429, 429, 200]);
    clock.ms += 30_000;
    expect([offer('a', '123456'), offer('a', 'more'), offer('a', 'more')]).toEqual([200, 401, 429]);
  });

  test('guessing from many addresses is limited too, and does not shut out an operator who has given it', () => {
    const { offer } = guarded();
    offer('operator', '123456');
    const answers = Array.from({ length: 5000 }, (_, i) => offer(`address${i}`, 'guess'));
    expect(answers.filter((status) => status === 401)).toHaveLength(50);
    expect(offer('operator', '123456')).toBe(200);
  });

  test('the stream’s guesses count with the API’s', async () => {
    const { api, server } = await serveStandIn({ 'web.pin': '4711' });
    const stream = await openStream(server.url, '');
    for (let i = 0; i < 12; i++) stream.send({ pin: `guess${i}` });
    await eventually(() => expect(stream.last('error')?.status).toBe(429));
    const { status, headers } = await api('PATCH', '/api/settings', {}, bearer('guess'));
    expect([status, Number(headers['retry-after']) > 0]).toEqual([429, true]);
  });

  test('the panel that shows it reaches only those who have given it, and only until it changes', async () => {
    const { api, box, server } = await serveStandIn();
    const stream = await openStream(server.url, 'panel,panel-guest,settings,events,status', REMOTE);
    await eventually(() => expect(stream.last('panel-guest')?.description).toBe('Hidden'));
    expect([stream.all('panel'), stream.last('access')]).toEqual([[], { pinNeeded: true, allowed: false }]);
    expect((await api('GET', '/api/panel', undefined, REMOTE)).status).toBe(401);
    stream.send({ pin: box.settings.pin });
    await eventually(() => expect(stream.last('panel')?.description).toBe(`PIN ${box.settings.pin}`));
    await box.settings.change({ 'web.pin': 'changed-pin' });
    await eventually(() => expect(stream.last('settings').secretsSet).toEqual(['web.pin']));
    expect(stream.last('access').allowed).toBe(false);
    expect(JSON.stringify([stream.all('panel'), stream.all('settings')])).not.toContain('changed-pin');
  });
});

describe('other sites', () => {
  const machine = hostname().split('.')[0];
  test.each([
    ...['192.0.2.7:8012', '[::1]:8012', 'localhost', hostname(), `${machine}.local:80`, `${machine}-2.local.`],
    ...['TimeKeeper.local', 'tc.venue.example'],
  ])('the box answers to %s', (host) => {
    expect(() => checkSite({ host, origin: `http://${host}` }, 'a.example, TC.venue.example')).not.toThrow();
  });

  test.each([
    '',
    'other.example',
    'localhost.example',
    '127.0.0.1.example',
    `${machine}.example`,
    'timekeeper.local.example',
    'x@localhost',
  ])('the box does not answer to "%s"', (host) =>
    expect(() => checkSite({ host }, '')).toThrow('is not a name of this box'),
  );

  test.each([
    { origin: 'http://other.example' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { host: 'other.example' },
  ])('with %j, the API and the stream are refused, PIN or not', async (headers) => {
    const { api, box, server } = await serveStandIn({ 'web.pin': '4711' });
    for (const pin of [{}, bearer('4711')])
      expect((await api('PATCH', '/api/settings', { mode: 'jam' }, { ...headers, ...pin })).status).toBe(403);
    await expect(openStream(server.url, 'status', headers)).rejects.toThrow('403');
    expect(box.settings.current.mode).toBe('chase');
  });
});

describe('the stream and its bounds', () => {
  test('a subscriber gets the log and then what is new, and is told of a bad request', async () => {
    const { box, server } = await serveStandIn();
    box.log({ kind: 'test', severity: 'info', message: 'before' });
    const stream = await openStream(server.url, 'events');
    await eventually(() => expect(stream.last('events')).toMatchObject([{ message: 'before' }]));
    box.log({ kind: 'test', severity: 'info', message: 'after' });
    await eventually(() => expect(stream.last('events').at(-1).message).toBe('after'));
    stream.send({ subscribe: ['nothing'] });
    await eventually(() => expect(stream.last('error')?.error).toContain('"nothing" is not one of the topics'));
    stream.send({ subscribe: ['scope-ltc-a'] });
    await eventually(() => expect(stream.last('scope-ltc-a')?.samples.slice(11, 13)).toEqual([100, -100]));
  });

  test('a client that stops reading is dropped, and the others go on past a topic that fails', async () => {
    let reads = 0;
    const heavy = { name: 'heavy', summary: '', everyMs: 50, read: () => `${reads++}`.padEnd(900_000) };
    const broken = { name: 'broken', summary: '', everyMs: 50, read: () => JSON.parse('') };
    const { server } = await serveStandIn({}, [{ routes: [], topics: [heavy, broken] }]);
    const [slow, other] = [await openStream(server.url, 'heavy'), await openStream(server.url, 'broken,status')];
    slow.socket.pause();
    // Nobody is left to read the topic for, once the slow one has gone.
    await eventually(async () => {
      const [readsBefore, heardBefore] = [reads, other.all('status').length];
      await eventually(() => expect(other.all('status').length).toBeGreaterThan(heardBefore + 2));
      expect(reads).toBe(readsBefore);
    });
    expect(reads).toBeLessThan(50);
  });

  test.each([
    ['too much', (socket) => socket.send('x'.repeat(5000))],
    ['too often', (socket) => Array.from({ length: 500 }, () => socket.send('{}'))],
  ])('a client that sends %s is dropped', async (_, misbehave) => {
    const { socket } = await openStream((await serveStandIn()).server.url, '');
    misbehave(socket);
    await eventually(() => expect(socket.readyState).toBe(socket.CLOSED));
  });

  test('streams and idle connections are bounded, and a newcomer is still served', async () => {
    const { api, server } = await serveStandIn();
    const streams = [];
    for (let i = 0; i < MAX_STREAMS; i++) streams.push(await openStream(server.url, ''));
    await expect(openStream(server.url, '')).rejects.toThrow('503');
    const idle = [];
    onTestFinished(() => idle.forEach((socket) => void socket.destroy()));
    while (idle.length < MAX_CONNECTIONS - MAX_STREAMS + 10) {
      idle.push(connect(server.place.port, '127.0.0.1').resume());
      await once(idle.at(-1), 'connect');
    }
    expect((await api('GET', '/api/status')).status).toBe(200);
    await expect.poll(() => idle.slice(0, 10).every((socket) => socket.closed), { timeout: 5000 }).toBe(true);
    expect(streams.every(({ socket }) => socket.readyState === socket.OPEN)).toBe(true);
  });
});
