import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { systemClock } from '../../src/drivers/clock/system-clock.js';
import { linkStatusOf } from '../../src/engine/link/status.js';
import { joinLink } from '../../src/link.js';
import { browseWithAvahi, noAvahi } from '../support/avahi.js';
import { eventually, runBox, setArguments } from '../support/box/run.js';
import { CLI_PATH, scratchFolder } from '../support/cli.js';
import { TOKEN } from '../support/link/bare-box.js';
import { freePort, LOOPBACK, udpSocket } from '../support/link/ports.js';
import { needs } from '../support/needs.js';
import { makeNetwork, type NetworkHost, noNamespaces } from '../support/netns.js';

const HOST = { mode: 'generate', 'generate.start': '01:00:00:00', 'link.role': 'host', 'link.token': TOKEN };

async function startHost(settings = {}) {
  const port = await freePort();
  const address = `${LOOPBACK}:${port}`;
  return { port, address, host: await runBox(['--sim'], { ...HOST, 'link.listen': address, ...settings }) };
}

const startClient = (join: string, settings = {}) =>
  runBox(['--sim'], { 'link.role': 'client', 'link.join': join, 'link.token': TOKEN, ...settings });

describe('boxes on loopback', () => {
  it('link with four settings, follow the transport, and outlive a crash of either wire thread', async () => {
    const { host, address } = await startHost();
    const client = await startClient(address);
    const follows = () => client.until('following', ({ state, source }) => state === 'locked' && source === 'link');
    expect((await follows()).timecode).toMatch(/^01:0/);
    await eventually(async () => expect(await host.request('GET', '/api/link/roster')).toHaveLength(1));
    expect(JSON.stringify([await host.request('GET', '/api/settings'), host.printed])).not.toContain(TOKEN);

    for (const [hour, box] of [
      ['02', host],
      ['03', client],
    ] as const) {
      await box.inject({ thread: 'wire', fault: 'crash' });
      await box.until('restarted', ({ counters }) => counters.workerRestarts > 0);
      await host.request('POST', '/api/command', { command: 'locate', timecode: `${hour}:00:00:00` });
      await client.until('located', ({ timecode }) => timecode?.startsWith(hour));
    }
    await host.request('POST', '/api/command', { command: 'stop' });
    const { timecode } = await host.untilState('stopped');
    await client.until('stopped', (status) => status.state === 'stopped' && status.timecode === timecode);

    await client.set({ 'link.token': 'another token' });
    await client.until('warned', (status) => linkStatusOf(status)?.warnings[0]?.includes('the token'));
    expect([await client.stop(), await host.stop()]).toEqual([0, 0]);
  });

  it('give time to a program while the main thread is blocked, and under a flood', async () => {
    const { host, port, address } = await startHost();
    const link = await joinLink({ token: TOKEN, join: address });
    onTestFinished(link.close);
    await eventually(() => expect(link.position()?.state).toBe('locked'));
    const startFrame = () => (link.position()?.frame ?? Number.NaN) - 25 * systemClock.nowS();
    const before = startFrame();
    const blocked = host.inject({ blockMs: 3000 });
    const socket = udpSocket();
    const forged = Buffer.concat([Buffer.from('TKLK\x01'), randomBytes(99)]);
    for (const endMs = Date.now() + 2500; Date.now() < endMs; await sleep(10))
      for (let i = 0; i < 20; i++) socket.send(i % 2 ? forged : randomBytes(150 * i), port, LOOPBACK);
    // Longer than the freewheel, so the host was heard meanwhile.
    expect(link.position()?.state).not.toBe('stopped');
    expect(Math.abs(startFrame() - before)).toBeLessThan(0.5);
    await blocked;
    await host.until(
      'counted',
      ({ counters }) => counters.linkPacketsMalformed > 50 && counters.linkPacketsForged > 50,
    );
  });

  it('say what is missing, and take the timecode of a client once it is permitted', async () => {
    const { host, address } = await startHost({ mode: 'chase', 'link.token': '' });
    expect((await host.untilDevice('link', 'missing'))?.problem).toMatch(/link\.token is not set/);
    await host.set({ 'link.token': TOKEN });
    await startClient(address, { mode: 'generate', 'link.name': 'Playback', 'link.supply': true });
    await host.until('warned', (status) => linkStatusOf(status)?.warnings[0]?.includes('from Playback is ignored'));
    await host.set({ 'link.suppliers': 'Spare, playback' });
    await host.until('supplied', (status) => status.source === 'link' && linkStatusOf(status)?.supplier === 'Playback');
  });
});

describe('on a network of their own', () => {
  needs(noNamespaces());

  function box(machine: NetworkHost, settings: Record<string, string>) {
    const sets = setArguments({ 'web.port': 0, ...settings });
    const child = machine.spawn(process.execPath, [CLI_PATH, 'run', '--sim', '--data-dir', scratchFolder(), ...sets]);
    let log = '';
    child.stderr.on('data', (text) => {
      log += text;
    });
    return { child, logs: (text: string) => eventually(() => expect(log).toContain(text)) };
  }

  it.each([
    ['mDNS', { broadcast: false }],
    ['broadcast', { multicast: false }],
  ])('a client finds the host by %s alone', async (_, blocked) => {
    const [stage, foyer] = makeNetwork(2, blocked);
    const host = box(stage, { ...HOST, 'link.listen': '0.0.0.0:9000' });
    const client = box(foyer, { 'link.role': 'client', 'link.token': TOKEN, 'link.name': 'Foyer' });
    await client.logs(`Joined the link at ${stage.address}:9000`);
    await client.logs('Locked to Link');
    await host.logs(`Foyer (${foyer.address}) joined`);
  });

  it('a link on loopback sends nothing to the network', async () => {
    const [machine] = makeNetwork(1);
    box(machine, { ...HOST, 'link.listen': '127.0.0.1:9000' });
    await box(machine, { 'link.role': 'client', 'link.token': TOKEN, 'link.join': '127.0.0.1:9000' }).logs('Locked');
    const sockets = Buffer.concat(await machine.spawn('ss', ['-Hantu']).stdout.toArray()).toString();
    const locals = sockets
      .trim()
      .split('\n')
      .map((line) => line.split(/\s+/)[4].replace(/:\d+$/, ''));
    expect(new Set(locals)).toEqual(new Set([LOOPBACK]));
  });

  describe('beside Avahi', () => {
    needs(noAvahi());
    it('a host is announced, and withdrawn when it stops', async () => {
      const [stage, desk] = makeNetwork(2);
      const found = browseWithAvahi(desk, '_timekeeper._udp');
      const { child } = box(stage, { ...HOST, 'link.name': 'Stage' });
      const txt = expect.stringContaining('"role=host"');
      await eventually(() =>
        expect(found).toEqual([{ name: expect.stringMatching(/^Stage /), address: stage.address, port: 8013, txt }]),
      );
      child.kill();
      expect((await once(child, 'exit'))[0]).toBe(0);
      await eventually(() => expect(found).toEqual([]));
    });
  });
});
