import { describe, expect, it, onTestFinished } from 'vitest';
import { RATES } from '../../src/engine/timecode/rate.js';
import { eventually, runBox } from '../support/box/run.js';
import { ART_POLL, artTimecode, sentOfArtNet } from '../support/network/artnet-gear.js';
import { loopbackSocket, networkOf, portOf } from '../support/network/udp.js';
import { between } from '../support/studio/sent.js';

async function listeningBox(settings = {}) {
  const box = await runBox(['--sim'], { 'artnet.listen': '127.0.0.1:0', ...settings });
  const status = await box.until('listening', (now) => networkOf(now).artnet?.listeningOn);
  return { box, endpoint: networkOf(status).artnet?.listeningOn as string };
}

describe('Art-Net on a running box', () => {
  it('lets one box follow another, and reports a second sender', async () => {
    const { box, endpoint } = await listeningBox();
    await runBox(['--sim'], { mode: 'generate', 'generate.start': '03:00:00:00', 'artnet.send': endpoint });
    expect(await box.untilState('locked')).toMatchObject({ source: 'artnet', rate: '25' });

    const script = await loopbackSocket();
    const timer = setInterval(() => script.send(artTimecode(5, RATES[25]), portOf(endpoint)), 40);
    onTestFinished(() => clearInterval(timer));
    const status = await box.until('two senders', (now) => networkOf(now).artnet?.secondSender === script.endpoint);
    expect(status.timecode).toMatch(/^03:/);
    expect(status.warnings).toContainEqual(expect.stringContaining('Art-Net has two senders'));
    await eventually(() => expect(box.log()).toContainEqual(expect.objectContaining({ kind: 'two-senders' })));

    script.send(ART_POLL, portOf(endpoint));
    await eventually(() => expect(script.packets[0].bytes.toString('latin1', 26, 36)).toBe('TimeKeeper'));
  });

  it('goes on sending while the main thread is blocked', async () => {
    const desk = await loopbackSocket();
    const box = await runBox(['--sim'], { mode: 'generate', 'artnet.send': desk.endpoint });
    await eventually(() => expect(desk.packets.length).toBeGreaterThan(5));
    const fromS = performance.now() / 1000;
    await box.inject({ blockMs: 1500 });
    await box.status();
    const heard = desk.packets.map(({ bytes, atS }) => sentOfArtNet(bytes, atS));
    expect(new Set(between(heard, fromS + 0.2, fromS + 1.4).map(({ timecode }) => timecode)).size).toBeGreaterThan(15);
  });

  it('ignores its own packets, and names an interface that is missing', async () => {
    const { box, endpoint } = await listeningBox({ mode: 'generate' });
    await box.set({ 'artnet.listen': endpoint, 'artnet.send': endpoint });
    const status = await box.until('own packets', ({ counters }) => counters.artnetOwn > 10);
    expect(status.counters.artnetReceived).toBe(0);
    await box.set({ 'artnet.interface': 'eth99' });
    expect((await box.untilDevice('artnet', 'missing'))?.problem).toMatch(/eth99.*no such network interface/);
    await box.until('warned', ({ warnings }) => warnings.some((warning) => warning.includes('eth99')));
  });
});
