import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Courier, type DropReason, isAfter, PACKET_BYTES } from '../../../src/engine/link/courier.js';
import { LinkHost } from '../../../src/engine/link/host.js';
import { MAX_CLIENTS } from '../../../src/engine/link/limits.js';
import { BODY_BYTES, emptyPacket, type Packet } from '../../../src/engine/link/packet.js';
import { RemoteClock } from '../../../src/engine/link/remote-clock.js';
import { SipHash } from '../../../src/engine/link/siphash.js';
import { OUTPUT_RATES } from '../../../src/engine/sync/rates.js';
import { emptyTimeline } from '../../../src/engine/sync/timeline.js';
import { KEY } from '../../support/link/virtual-link.js';
import { needs, noProgram } from '../../support/needs.js';
import { seededRandom } from '../../support/random.js';

const counting = (length: number) => Uint8Array.from({ length }, (_, i) => i);
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const arrivalOf = (bytes: Uint8Array, monotonicS = 0) => ({
  bytes,
  length: bytes.length,
  monotonicS,
  address: 1,
  port: 1,
});

function tagOf(key: Uint8Array, message: Uint8Array) {
  const bytes = Uint8Array.from([...message, ...Array(8)]);
  new SipHash(key).sign(bytes, message.length);
  return hex(bytes.subarray(message.length));
}

function post() {
  const drops: DropReason[] = [];
  const sent: Uint8Array[] = [];
  const courier = new Courier(KEY, {
    readClockS: () => 12.5,
    send: (bytes) => void sent.push(bytes.slice()),
    random: () => 77,
    onDrop: (reason) => void drops.push(reason),
  });
  function bytesOf(packet: Packet) {
    courier.send(packet, { address: 1, port: 1 });
    return sent[sent.length - 1];
  }
  return { courier, drops, sent, bytesOf };
}

describe('SipHash-2-4', () => {
  it("gives its authors' test values", () => {
    expect(tagOf(counting(16), counting(0))).toBe('310e0edd47db6f72');
    expect(tagOf(counting(16), counting(15))).toBe('e545be4961ca29a1');
  });

  describe('beside OpenSSL', () => {
    needs(noProgram('openssl'));
    it.each([1, 7, 8, 9, 63, BODY_BYTES, 300])('agrees on %d bytes', (length) => {
      const [key, input] = [16, length].map((n) => fc.sample(fc.uint8Array({ minLength: n, maxLength: n }), 1)[0]);
      const args = ['mac', '-macopt', `hexkey:${hex(key)}`, '-macopt', 'size:8', 'SIPHASH'];
      expect(tagOf(key, input)).toBe(execFileSync('openssl', args, { input }).toString().trim().toLowerCase());
    });
  });
});

describe('a packet', () => {
  const seconds = fc.double({ min: -1e8, max: 1e8, noNaN: true });
  const packets = fc.record({
    kind: fc.constantFrom('greeting', 'challenge', 'question', 'time'),
    standing: fc.constantFrom('host', 'standby', 'acting'),
    isCrowded: fc.boolean(),
    from: fc.integer().filter(Boolean),
    to: fc.integer(),
    origin: fc.integer(),
    echoS: seconds,
    echoHeardS: seconds,
    broker: fc.record({ address: fc.integer(), port: fc.nat(65_535) }),
    timeline: fc.record({
      motion: fc.constant('running'),
      atS: seconds,
      sinceS: seconds,
      frame: seconds,
      framesPerSecond: fc.double({ min: -3000, max: 3000, noNaN: true }),
      rate: fc.constantFrom(...OUTPUT_RATES),
      epoch: fc.integer(),
      userBits: fc.integer().map((bits) => bits >>> 0),
      flags: fc.nat(15),
    }),
  }) as fc.Arbitrary<Packet>;

  it('comes back as it was sent, and with any bit changed not at all', () => {
    const { courier, bytesOf } = post();
    fc.assert(
      fc.property(packets, fc.nat(8 * PACKET_BYTES - 1), (packet, bit) => {
        const bytes = bytesOf(packet);
        expect(courier.open(arrivalOf(bytes))).toEqual(packet);
        bytes[bit >> 3] ^= 1 << (bit & 7);
        expect(courier.open(arrivalOf(bytes))).toBeNull();
      }),
      { numRuns: 500 },
    );
  });

  it('has the documented layout and rate codes', () => {
    const timeline = { ...emptyTimeline(), motion: 'running', atS: 1, frame: 2, framesPerSecond: 25, sinceS: 0.5 };
    const packet = {
      ...emptyPacket('time'),
      standing: 'standby',
      from: 10,
      to: 11,
      origin: 12,
      echoS: 4,
      echoHeardS: 8,
    };
    Object.assign(packet.timeline, timeline, { epoch: 13, userBits: 0xdeadbeef, flags: 9 });
    Object.assign(packet.broker, { address: 0x0a000001, port: 1883 });
    const fields = `544b4c4b 01 03 01 03 0000000a 0000000b 00000001 0000000c
      4029000000000000 4010000000000000 4020000000000000
      3ff0000000000000 4000000000000000 4039000000000000 3fe0000000000000 0000000d deadbeef 02 09 075b 0a000001`;
    const body = Buffer.from(fields.replace(/\s/g, ''), 'hex');
    expect(hex(post().bytesOf(packet as Packet))).toBe(hex(body) + tagOf(KEY, body));
    expect(
      OUTPUT_RATES.slice(0, 13)
        .map(({ name }) => name)
        .join(' '),
    ).toBe('23.976 24 25 29.97 29.97df 30 30df 47.95 48 50 59.94 59.94df 60');
  });

  it('of any other bytes is counted once and dropped', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 2048, size: 'max' }), (bytes) => {
        const { courier, drops } = post();
        expect([courier.open(arrivalOf(bytes)), drops]).toEqual([null, ['malformed']]);
      }),
    );
  });

  it('that is signed but damaged is dropped, or holds only usable values', () => {
    const { courier, bytesOf, drops } = post();
    const damage = fc.array(fc.tuple(fc.nat(BODY_BYTES - 1), fc.constantFrom(0, 0x7f, 0xf8, 0xff)), { maxLength: 6 });
    fc.assert(
      fc.property(packets, damage, (packet, changes) => {
        const bytes = bytesOf(packet);
        for (const [at, value] of changes) bytes[at] = value;
        new SipHash(KEY).sign(bytes, BODY_BYTES);
        const opened = courier.open(arrivalOf(bytes));
        if (!opened) return;
        const values = Object.values({ ...opened, ...opened.timeline });
        expect(
          values.filter((value) => value === undefined || (typeof value === 'number' && !(Math.abs(value) < 1e12))),
        ).toEqual([]);
      }),
      { numRuns: 2000 },
    );
    expect(drops.length).toBeGreaterThan(100);
  });

  it('is after another across the wrap of its number', () => {
    const numbered = (sequence: number) => ({ ...emptyPacket('time'), sequence });
    expect(isAfter(numbered(-(2 ** 31)), 2 ** 31 - 1)).toBe(true);
    expect(isAfter(numbered(2 ** 31 - 1), -(2 ** 31))).toBe(false);
    expect(isAfter(numbered(5), 5)).toBe(false);
  });
});

it('a host refuses one client too many, tells news to each a few at a time, and forgets the silent', () => {
  const { courier, drops, sent } = post();
  const host = new LinkHost(courier);
  const moment = { nowS: 0, horizonS: 0, timeline: emptyTimeline(), followsLink: false };
  for (let from = 1; from <= MAX_CLIENTS + 1; from++)
    host.answer({ ...emptyPacket('question'), from, to: host.session }, arrivalOf(new Uint8Array()), moment);
  expect([host.clientCount, drops]).toEqual([MAX_CLIENTS, ['refused']]);
  expect([0, MAX_CLIENTS - 1].map((i) => courier.open(arrivalOf(sent[i]))?.isCrowded)).toEqual([false, true]);
  sent.length = 0;
  moment.timeline.epoch++;
  let turns = 0;
  for (host.dueS = 0; host.dueS === 0; turns++) host.turn(moment);
  expect(new Set(sent.map((bytes) => hex(bytes.subarray(12, 16)))).size).toBe(MAX_CLIENTS);
  expect(turns).toBe(MAX_CLIENTS / 4);
  host.turn({ ...moment, nowS: 4 });
  expect(host.clientCount).toBe(0);
});

describe("another machine's clock", () => {
  /** The worst error from `fromS` on, over a minute of ten round trips a second. */
  function worstErrorS(offsetAt: (timeS: number) => number, delayS: () => number, fromS: number) {
    const clock = new RemoteClock();
    let worstS = 0;
    for (let echoS = 0; echoS < 60; echoS += 0.1) {
      const heardS = echoS + delayS();
      const stampS = heardS + offsetAt(heardS);
      const backS = heardS + delayS();
      clock.add(
        { ...emptyPacket('time'), echoS, echoHeardS: stampS, sentS: stampS },
        arrivalOf(new Uint8Array(), backS),
      );
      if (echoS >= fromS) worstS = Math.max(worstS, Math.abs(clock.offsetS - offsetAt(backS)));
    }
    return worstS;
  }
  const seeds = [1, 2, 3].map((n) => n + Number(process.env.TEST_SEED ?? 1));

  it.each(seeds)('is found through jitter and through queues, seed %d', (seed) => {
    const random = seededRandom(seed);
    const drifting = (timeS: number) => 5e5 + 80e-6 * timeS;
    expect(worstErrorS(drifting, () => random.between(0, 0.02), 20)).toBeLessThan(2e-3);
    expect(worstErrorS(drifting, () => (random.chance(0.5) ? random.between(0, 0.05) : 100e-6), 5)).toBeLessThan(60e-6);
  });

  it.each(seeds)('is followed when it steps, and when it is slewed at 500 ppm, seed %d', (seed) => {
    const random = seededRandom(seed);
    const lan = () => random.between(100e-6, 200e-6);
    expect(worstErrorS((timeS) => (timeS > 30.05 ? 3 : 0), lan, 30.1)).toBeLessThan(150e-6);
    const slewed = (timeS: number) => 500e-6 * Math.max(0, timeS - 30);
    expect(worstErrorS(slewed, lan, 0)).toBeLessThan(250e-6);
    expect(worstErrorS(slewed, lan, 40)).toBeLessThan(60e-6);
  });
});
