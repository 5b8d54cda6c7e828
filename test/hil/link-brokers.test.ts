import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { systemClock } from '../../src/drivers/clock/system-clock.js';
import { joinLink, type LinkOptions } from '../../src/link.js';
import { VERSION } from '../../src/runtime/link/identity.js';
import { keysOf, unseal } from '../../src/runtime/link/keys.js';
import { readShow } from '../../src/runtime/link/messages.js';
import { makeTicket } from '../../src/runtime/link/ticket.js';
import { eventually } from '../support/box/run.js';
import { bareBox, TOKEN } from '../support/link/bare-box.js';
import { answerTo, freePort, LOOPBACK, recordingRelay, startMosquitto } from '../support/link/ports.js';
import { needs, noProgram } from '../support/needs.js';

const SHOW = { name: 'Ünder the surprise finale', cues: [1, 2, 3] };

async function program(port: number, options: Partial<LinkOptions> = {}) {
  const received: unknown[] = [];
  const onShow = (show: unknown) => received.push(show);
  const link = await joinLink({ token: TOKEN, join: `${LOOPBACK}:${port}`, name: 'Wall', onShow, ...options });
  onTestFinished(link.close);
  return { link, received };
}

const has = (client: { received: unknown[] }, show: unknown) =>
  eventually(() => expect(client.received.at(-1)).toEqual(show));

async function venue(broker: 'aedes' | 'Mosquitto') {
  const port = await freePort();
  const brokerPort = broker === 'aedes' ? port : await freePort();
  const mosquitto = broker === 'Mosquitto' ? await startMosquitto(brokerPort) : null;
  const common = { 'link.broker': mosquitto ? `${LOOPBACK}:${brokerPort}` : 'off' };
  const settings = { ...common, 'link.role': 'host', 'link.listen': `${LOOPBACK}:${port}`, 'link.name': 'Stage' };
  const host = await bareBox(settings);
  host.shows.publish(SHOW);
  return { port, brokerPort, mosquitto, common, host, settings };
}

function witness(port: number, login: string[] = []) {
  const heard: { topic: string; payload: Buffer }[] = [];
  const child = spawn('mosquitto_sub', [
    '-h',
    LOOPBACK,
    '-p',
    `${port}`,
    '-t',
    'timekeeper/#',
    '-F',
    '%t %x',
    ...login,
  ]);
  onTestFinished(() => void child.kill('SIGKILL'));
  createInterface(child.stdout).on('line', (line) => {
    const [topic, payload] = line.split(' ');
    heard.push({ topic, payload: Buffer.from(payload, 'hex') });
  });
  return heard;
}

describe.each(['aedes', 'Mosquitto'] as const)('the link on %s', (broker) => {
  needs(broker === 'Mosquitto' && noProgram('mosquitto'), noProgram('mosquitto_sub'));

  it('gives the show and each edit to a box and a program, and lists them while they are there', async () => {
    const { host, port } = await venue(broker);
    const box = await bareBox({ 'link.role': 'client', 'link.join': `${LOOPBACK}:${port}`, 'link.name': 'Foyer' });
    const wall = await program(port);
    for (const client of [box, wall]) await has(client, SHOW);
    const figures = {
      version: VERSION,
      address: LOOPBACK,
      offsetUs: expect.any(Number),
      roundTripUs: expect.any(Number),
    };
    expect(host.service.roster()).toEqual([
      { name: 'Foyer', role: 'client', ...figures },
      { name: 'Wall', role: 'program', ...figures },
    ]);
    const large = { cues: Array.from({ length: 10_000 }, (_, i) => ({ number: i, name: `Cue ${Math.sin(i)}` })) };
    for (const edit of [{ edit: 1 }, large]) {
      host.shows.publish(edit);
      for (const client of [box, wall]) await has(client, edit);
    }
    await eventually(() => expect(box.service.status()).toMatchObject({ state: 'following', host: { name: 'Stage' } }));
    await wall.link.close();
    await eventually(() => expect(host.service.roster().map(({ name }) => name)).toEqual(['Foyer']));
  });

  it("brings clients back after the host's restart", async () => {
    const { host, port, settings } = await venue(broker);
    const wall = await program(port);
    await has(wall, SHOW);
    await host.stop();
    await eventually(() => expect(wall.link.status().state).toBe('lost'));
    (await bareBox(settings)).shows.publish('another show');
    await has(wall, 'another show');
  });

  it('tells clients of a standby, which serves them the show when the host has gone', async () => {
    const { host, port, common } = await venue(broker);
    const [join, listen] = [port, await freePort()].map((each) => `${LOOPBACK}:${each}`);
    const standby = await bareBox({ ...common, 'link.role': 'standby', 'link.join': join, 'link.listen': listen });
    const wall = await program(port);
    await has(standby, SHOW);
    await eventually(() => expect(wall.link.status().standbys).toBe(1));
    wall.received.length = 0;
    await host.stop();
    await has(wall, SHOW);
    await eventually(() => {
      expect(wall.link.status()).toMatchObject({ state: 'following', host: { address: listen, isStandby: true } });
      expect(standby.service.status()).toMatchObject({ state: 'hosting', clients: 1 });
    });
  });

  it('shows mosquitto_sub only sealed messages, and a wrong token nothing', async () => {
    const { host, port, brokerPort } = await venue(broker);
    const keys = await keysOf(TOKEN);
    const stranger = await program(port, { token: 'a guess' });
    await has(await program(port), SHOW);
    const { session } = (host.service as unknown as { hostSide: { session: number } }).hostSide;
    const { clientId, username, password } = makeTicket(keys, session, 'witness', systemClock.nowS());
    const heard = witness(brokerPort, broker === 'aedes' ? ['-i', clientId, '-u', username, '-P', password] : []);
    while (!heard.some(({ topic }) => topic.endsWith('/all/show'))) {
      host.shows.publish(SHOW);
      await sleep(150);
    }
    const { topic, payload } = heard.find((message) => message.topic.endsWith('/all/show')) ?? heard[0];
    expect(topic).toMatch(/^timekeeper\/[\da-f]{16}\/[\da-f]{8}\/all\/show$/);
    expect(readShow(payload, 0)).toBeNull();
    expect(unseal(await keysOf('a guess'), topic, payload)).toBeNull();
    expect(readShow(unseal(keys, topic, payload) as Buffer, 0)?.document).toEqual(SHOW);
    expect([stranger.received, stranger.link.position(), host.service.roster().length]).toEqual([[], null, 1]);
    expect(host.count('linkPacketsForged')).toBeGreaterThan(0);
  });
});

describe('the embedded broker', () => {
  const NOT_AUTHORISED = Buffer.from([0x20, 2, 0, 5]);

  it('is reached without the token or a name in clear, and refuses a recorded login', async () => {
    const { port } = await venue('aedes');
    const relay = await recordingRelay(port);
    await has(await program(relay.port), SHOW);
    const keys = await keysOf(TOKEN);
    for (const secret of [TOKEN, 'Wall', 'Stage', 'finale', keys.time, keys.message, keys.ticket])
      expect(relay.everything().includes(secret)).toBe(false);
    expect(await answerTo(port, relay.logins[0])).toEqual(NOT_AUTHORISED);
  });

  it('turns away garbage and an endless login, and counts them', async () => {
    const { host, port } = await venue('aedes');
    const endless = Buffer.concat([Buffer.from([0x10, 0xff, 0xff, 0xff, 0x7f]), Buffer.alloc(100_000)]);
    for (const bytes of [Buffer.from('GET / HTTP/1.1\r\n\r\n'), endless])
      expect(await answerTo(port, bytes)).toHaveLength(0);
    await eventually(() => expect(host.count('linkConnectionsRefused')).toBe(2));
    await has(await program(port), SHOW);
  });

  describe('beside mosquitto_sub', () => {
    needs(noProgram('mosquitto_sub'));
    it('refuses one with no ticket', async () => {
      const { port } = await venue('aedes');
      const child = spawn('mosquitto_sub', ['-h', LOOPBACK, '-p', `${port}`, '-t', '#', '-W', '30']);
      expect(Buffer.concat(await child.stderr.toArray()).toString()).toMatch(/not authorised/);
    });
  });
});

describe('a standby', () => {
  it('stops serving a show that its box has withdrawn', async () => {
    const { host, port } = await venue('aedes');
    const [join, listen] = [port, await freePort()];
    const standby = await bareBox({
      'link.role': 'standby',
      'link.join': `${LOOPBACK}:${join}`,
      'link.listen': `${LOOPBACK}:${listen}`,
    });
    await has(await program(listen), SHOW);
    await host.stop();
    standby.shows.publish(undefined);
    const late = await program(listen);
    await eventually(() => expect(late.link.status().clients).toBe(2));
    await sleep(200);
    expect(late.received).toEqual([]);
  });
});

describe('an outside broker', () => {
  needs(noProgram('mosquitto'), noProgram('mosquitto_pub'));

  it('can fail while time goes on, and edits made meanwhile arrive once it is back', async () => {
    const { host, port, brokerPort, mosquitto } = await venue('Mosquitto');
    const wall = await program(port);
    await has(wall, SHOW);
    await mosquitto?.stop();
    host.shows.publish('edited');
    await eventually(() => {
      expect(host.service.status().warnings).toEqual([expect.stringContaining(`${brokerPort} cannot be used`)]);
      expect(wall.link.status().state).toBe('following');
    });
    await startMosquitto(brokerPort);
    await has(wall, 'edited');
  });

  it('cannot be used to put an old show back', async () => {
    const { host, port, brokerPort } = await venue('Mosquitto');
    const heard = witness(brokerPort);
    const box = await bareBox({ 'link.role': 'client', 'link.join': `${LOOPBACK}:${port}` });
    const recording = () => heard.find(({ topic }) => topic.endsWith('/all/show'));
    for (; !recording(); await sleep(150)) host.shows.publish('old');
    host.shows.publish('new');
    await has(box, 'new');
    const { topic, payload } = recording() ?? heard[0];
    const dropped = box.count('linkMessagesDropped');
    spawnSync('mosquitto_pub', ['-h', LOOPBACK, '-p', `${brokerPort}`, '-t', topic, '-s'], { input: payload });
    await eventually(() => expect(box.count('linkMessagesDropped')).toBeGreaterThan(dropped));
    expect(box.received.at(-1)).toBe('new');
  });
});
