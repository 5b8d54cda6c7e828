import { describe, expect, it } from 'vitest';
import { positionAt } from '../../../src/engine/sync/timeline.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { Venue, type VenueBox } from '../../support/link/virtual-link.js';
import { frameOf } from '../../support/studio/player.js';
import { between, breaksIn, worstErrorUs } from '../../support/studio/sent.js';

const GENERATE = { mode: 'generate', 'generate.start': '01:00:00:00', 'generate.rollOnBoot': true };
const ROUGH = { loss: 0.05, jitterS: 0.02, duplication: 0.02, reordering: 0.02 };
const PAL = RATES[25];

function pair(conditions = {}, hostSettings = {}, clientSettings = {}) {
  const venue = new Venue(conditions);
  const host = venue.add('host', { ...GENERATE, ...hostSettings });
  const client = venue.add('client', clientSettings, { hosts: [host.port.address] });
  return { venue, host, client };
}

/** The line that a box is on now, which stays as it is when the box moves. */
function lineOf(box: VenueBox) {
  const line = { ...box.rig.engine.timeline };
  return (timeS: number) => positionAt(line, timeS);
}

const troubles = (box: VenueBox) => box.events.filter(({ kind }) => kind !== 'lock').map(({ message }) => message);

describe('a client', () => {
  it.each(['25', '29.97df', '23.976'] as const)(
    "sends the host's frames at %s on LTC and MTC, in its phase",
    (name) => {
      const { venue, host, client } = pair(
        { jitterS: 100e-6 },
        { 'output.rate': name, 'generate.start': '23:59:57:00' },
      );
      venue.runFor(5);
      expect(client.status()).toMatchObject({ state: 'locked', source: 'link', rate: name });
      expect(client.ltc[0].atS).toBeLessThan(0.2);
      expect([...breaksIn(client.ltc, RATES[name]), ...breaksIn(client.mtc.sequences, RATES[name], 2)]).toEqual([]);
      for (const sent of [client.ltc, client.mtc.sequences])
        expect(worstErrorUs(between(sent, 1), RATES[name], lineOf(host))).toBeLessThan(100);
      expect(troubles(client)).toEqual([]);
    },
  );

  it('follows a host at 50 fps', () => {
    const { venue, host, client } = pair({}, { 'output.rate': '50' });
    venue.runFor(1.01);
    expect(client.status()).toMatchObject({ rate: '50', timecode: host.status().timecode });
  });

  it('follows a stop, a locate, a hold and a start at once, and never sends a frame from before the start', () => {
    const { venue, host, client } = pair({ loss: 0.05 });
    venue.runFor(1);
    host.rig.command({ command: 'stop' });
    venue.runFor(0.06);
    expect(client.status()).toMatchObject({ state: 'stopped', lost: false, timecode: host.status().timecode });
    host.rig.command({ command: 'locate', timecode: '05:00:00:00' });
    host.rig.command({ command: 'hold' });
    venue.runFor(0.06);
    expect(client.status()).toMatchObject({ motion: 'held', timecode: '05:00:00:00' });
    host.rig.command({ command: 'stop' });
    venue.runFor(1);
    const startS = venue.nowS();
    host.rig.command({ command: 'start' });
    venue.runFor(1);
    expect(between(client.ltc, startS)[0].timecode).toMatch(/^05:00:00:0[01]$/);
    expect(breaksIn(between(client.ltc, startS), PAL)).toEqual([]);
  });

  it('follows LTC through the host, with its user bits, in varispeed and in reverse', () => {
    const { venue, host, client } = pair({}, { mode: 'chase' });
    for (const speed of [1, 1.1, -1]) {
      host.a.play({ speed, userBits: 0xdeadbeef });
      venue.runFor(2.5);
      const sent = between(client.ltc, venue.nowS() - 1);
      expect(worstErrorUs(sent, PAL, (timeS) => host.a.positionAt(timeS))).toBeLessThan(250);
      expect(sent.at(-1)?.userBits).toBe(0xdeadbeef);
    }
  });

  it('sends no wrong frame with 5 % loss, 20 ms of jitter, duplicates and reordering', () => {
    const { venue, host, client } = pair(ROUGH);
    venue.runFor(30);
    expect(client.ltc.length).toBeGreaterThan(28 * 25);
    expect([...breaksIn(client.ltc, PAL), ...breaksIn(client.mtc.sequences, PAL, 2), ...troubles(client)]).toEqual([]);
    expect(worstErrorUs(client.ltc, PAL, lineOf(host))).toBeLessThan(10_000);
    expect(Math.min(host.port.dropped('Stale'), client.port.dropped('Stale'))).toBeGreaterThan(0);
  });

  it.each([
    ['15s', 'freewheel', 0],
    ['2s', 'stopped', 1],
  ])('with a freewheel of %s comes back by itself from a 10 s outage', (freewheel, state, breaks) => {
    const { venue, host, client } = pair({}, {}, { freewheel });
    venue.runFor(3);
    venue.network.partition([client.port.address.address]);
    const sentBefore = client.port.sent.length;
    venue.runFor(10);
    expect(client.status().state).toBe(state);
    expect(client.port.sent.length - sentBefore).toBeLessThan(60);
    venue.network.heal();
    venue.runFor(1.5);
    expect(client.status().state).toBe('locked');
    expect(breaksIn(client.ltc, PAL)).toHaveLength(breaks);
    expect(worstErrorUs(client.ltc, PAL, lineOf(host))).toBeLessThan(250);
  });

  it("comes back after the host's restart, on the host's new clock", () => {
    const { venue, host, client } = pair();
    venue.runFor(2);
    host.port.line.monotonicS = 0;
    host.port.restart();
    venue.runFor(3);
    expect(client.status().state).toBe('locked');
    expect(breaksIn(client.ltc, PAL)).toEqual([]);
    expect(worstErrorUs(client.ltc, PAL, lineOf(host))).toBeLessThan(250);
  });

  it('takes over from its own LTC by priority, and returns to it', () => {
    const { venue, host, client } = pair({}, { mode: 'chase' });
    for (const box of [host, client]) box.a.play();
    venue.runFor(3);
    expect(client.status().source).toBe('ltc');
    client.a.change({ plugged: false });
    venue.runFor(1);
    expect(client.status()).toMatchObject({ state: 'locked', source: 'link' });
    client.a.change({ plugged: true });
    venue.runFor(3);
    expect(client.status().source).toBe('ltc');
    expect(breaksIn(client.ltc, PAL)).toEqual([]);
  });

  it('reports a second host, and stays with the first through a gap', () => {
    const venue = new Venue();
    const [first, second] = ['01', '02'].map((h) =>
      venue.add('host', { ...GENERATE, 'generate.start': `${h}:00:00:00` }),
    );
    const client = venue.add('client', {}, { hosts: [first.port.address] });
    venue.runFor(1);
    client.port.replan({ hosts: [second.port.address, first.port.address] });
    venue.runFor(1);
    expect(client.port.reported().rivalHost).toEqual(second.port.address);
    venue.network.partition([first.port.address.address]);
    venue.runFor(3);
    venue.network.heal();
    venue.runFor(2);
    expect(new Set(client.ltc.map(({ label }) => label.hours))).toEqual(new Set([1]));
    first.port.isUp = false;
    venue.runFor(6);
    expect(client.status().timecode).toMatch(/^02:/);
  });
});

describe('a standby', () => {
  function trio(conditions = {}, hostSettings = {}) {
    const { venue, host, client } = pair(conditions, hostSettings);
    const standby = venue.add('standby', { offset: '03:00:00:00' }, { hosts: [host.port.address] });
    client.port.replan({ hosts: [standby.port.address, host.port.address] });
    return { venue, host, client, standby };
  }

  it.each([
    ['a clean', {}, 250],
    ['a rough', ROUGH, 10_000],
  ])('takes over on %s network without a jump, for longer than any freewheel', (_, conditions, limitUs) => {
    const { venue, host, client, standby } = trio(conditions);
    venue.runFor(4);
    expect(client.port.reported()).toMatchObject({ followed: { standing: 'host' }, standbyCount: 1 });
    host.port.isUp = false;
    venue.runFor(6);
    expect(client.port.reported().followed).toMatchObject({ standing: 'acting', host: standby.port.address });
    for (const box of [client, standby]) expect([...breaksIn(box.ltc, PAL), ...troubles(box)]).toEqual([]);
    expect(worstErrorUs(between(client.ltc, 3), PAL, lineOf(host))).toBeLessThan(limitUs);
  });

  it('keeps the show running when the host reboots stopped, and hands back once the host runs', () => {
    const { venue, host, client, standby } = trio();
    venue.runFor(2);
    host.port.isUp = false;
    venue.runFor(2);
    host.rig.command({ command: 'stop' });
    host.port.restart();
    venue.runFor(3);
    expect(client.status().state).toBe('locked');
    expect(breaksIn(client.ltc, PAL)).toEqual([]);
    host.rig.command({ command: 'locate', timecode: '07:00:00:00' });
    host.rig.command({ command: 'start' });
    venue.runFor(1);
    expect([client, standby].map((box) => box.status().timecode?.slice(0, 5))).toEqual(['07:00', '10:00']);
    host.rig.command({ command: 'stop' });
    venue.runFor(1);
    expect([client, standby].map((box) => box.status().state)).toEqual(['stopped', 'stopped']);
  });

  it('with LTC of its own passes that on, and stops when it stops', () => {
    const { venue, host, client, standby } = trio({}, { mode: 'chase', offset: '03:00:00:00' });
    standby.rig.set({ 'source.priority': 'ltc-a,link' });
    for (const box of [host, standby]) box.a.play();
    venue.runFor(2);
    host.port.isUp = false;
    venue.runFor(4);
    expect(client.status().state).toBe('locked');
    expect(breaksIn(client.ltc, PAL)).toEqual([]);
    standby.a.change({ speed: 0 });
    venue.runFor(3);
    expect(client.status().state).toBe('stopped');
  });
});

describe('a client that supplies the time', () => {
  function supplied(suppliers: number[], settings = {}) {
    const { venue, host, client } = pair({}, { mode: 'chase' });
    host.port.replan({ suppliers });
    const [one, two] = [1, 2].map((supplyAs) =>
      venue.add('client', settings, { hosts: [host.port.address], supplyAs }),
    );
    return { venue, host, client, one, two };
  }

  it('leads the link, and leaves no loop running when its source stops', () => {
    // Even a supplier that prefers the link must not take its own time back.
    const { venue, host, client, one, two } = supplied([1, 2], { 'source.priority': 'link,ltc-a' });
    one.a.play();
    venue.runFor(4);
    expect([one, host, client, two].map((box) => box.status().source)).toEqual(['ltc', 'link', 'link', 'link']);
    expect(host.port.reported()).toMatchObject({ supplier: 1, rivalSupplier: 0 });
    expect(worstErrorUs(between(client.ltc, 2), PAL, (timeS) => one.a.positionAt(timeS))).toBeLessThan(250);
    one.a.change({ speed: 0 });
    venue.runFor(3);
    for (const box of [one, host, client, two]) expect(box.status().state).toBe('stopped');
  });

  it('is ignored and reported without permission', () => {
    const { venue, host, one } = supplied([2]);
    one.a.play();
    venue.runFor(1);
    expect(host.status().state).toBe('waiting');
    expect(host.port.reported()).toMatchObject({ supplier: 0, forbiddenSupplier: 1 });
  });

  it('is never mixed with a second, which is reported', () => {
    const { venue, host, client, one, two } = supplied([1, 2], { source: 'ltc' });
    one.a.play();
    venue.runFor(1);
    two.a.play({ at: frameOf('20:00:00:00') });
    venue.runFor(2);
    expect(host.port.reported()).toMatchObject({ supplier: 1, rivalSupplier: 2 });
    expect(breaksIn(client.ltc, PAL)).toEqual([]);
  });
});

describe('someone without the token', () => {
  it('gets no packet, and is counted', () => {
    const { venue, host, client } = pair();
    client.port.replan({ key: new Uint8Array(16) });
    client.port.restart();
    venue.runFor(2);
    expect(host.port.sent).toEqual([]);
    expect(host.port.dropped('Forged')).toBe(client.port.sent.length);
    expect(client.status().state).toBe('waiting');
  });

  it.each([0, 5])('gets no time by replaying a client after %d s', (afterS) => {
    const { venue, host, client } = pair();
    venue.runFor(1);
    client.port.isUp = false;
    venue.runFor(afterS + 0.01);
    const recorder = venue.network.open(0x0a0000ff - 1);
    for (const { bytes, to } of client.port.sent) recorder.send(bytes, bytes.length, to);
    venue.runFor(0.5);
    const kinds = host.port.sent.filter(({ to }) => to.port === recorder.local.port).map(({ bytes }) => bytes[5]);
    const greetings = client.port.sent.filter(({ bytes }) => bytes[5] === 0).length;
    expect(kinds).toEqual(Array(greetings).fill(1));
    expect(host.port.dropped('Stale')).toBe(client.port.sent.length - greetings);
  });

  it.each([0, 5])('cannot move a client by replaying the host after %d s', (afterS) => {
    const { venue, host, client } = pair();
    venue.runFor(1);
    host.rig.command({ command: 'stop' });
    venue.runFor(0.2);
    host.port.isUp = false;
    venue.runFor(afterS + 0.01);
    const stopped = client.status().timecode;
    const recorder = venue.network.open(0x0a0000ff - 1);
    for (const { bytes, to } of host.port.sent) recorder.send(bytes, bytes.length, to);
    venue.runFor(0.5);
    expect(client.status()).toMatchObject({ state: 'stopped', timecode: stopped });
    expect(client.port.dropped('Stale')).toBe(host.port.sent.length);
  });
});
