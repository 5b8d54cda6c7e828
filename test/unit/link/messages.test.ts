import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { joinAddresses } from '../../../src/engine/settings/groups/link.js';
import { joinLink } from '../../../src/link.js';
import { BackOff } from '../../../src/runtime/link/back-off.js';
import { readProbe, writeProbe } from '../../../src/runtime/link/discovery.js';
import { keysOf, seal, unseal } from '../../../src/runtime/link/keys.js';
import {
  type Heartbeat,
  MAX_SHOW_BYTES,
  readHeartbeat,
  readHostNote,
  readShow,
  writeNote,
  writeShow,
} from '../../../src/runtime/link/messages.js';
import { Roster } from '../../../src/runtime/link/roster.js';
import { makeTicket, TicketGate } from '../../../src/runtime/link/ticket.js';

const keys = await keysOf('secret');
const garbage = fc.uint8Array({ maxLength: 100, size: 'max' }).map((bytes) => Buffer.from(bytes));
const BEAT: Heartbeat = {
  id: '0123456789abcdef',
  connection: 'fedcba9876543210',
  sentS: 100,
  revision: 0,
  name: '<b>Foyer</b>',
  role: 'client',
  version: '1.0.0',
  address: '10.0.0.2',
  offsetUs: -3,
  roundTripUs: 200,
};
const NOTE = { name: 'Stage', sentS: 1, clients: 2, standbys: ['10.0.0.3:8013'] };

describe('the readers', () => {
  it('make nothing of garbage', () => {
    fc.assert(
      fc.property(garbage, (bytes) => {
        const read = [readHeartbeat(bytes), readHostNote(bytes), readShow(bytes, 0), unseal(keys, 't', bytes)];
        expect([...read, readProbe('TKLK1!', keys.group, bytes)]).toEqual(Array(5).fill(null));
      }),
      { numRuns: 500 },
    );
  });

  it.each([
    [BEAT, readHeartbeat],
    [NOTE, readHostNote],
  ])('take a field only with the right type', (good, read) => {
    expect(read(writeNote(good))).toEqual(good);
    const typesOf = (note: object) => Object.entries(note).map(([key, value]) => [key, value?.constructor]);
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(good)), fc.jsonValue(), (key, value) => {
        const note = read(writeNote({ ...good, [key]: value }));
        expect(typesOf(note ?? good)).toEqual(typesOf(good));
      }),
      { numRuns: 500 },
    );
  });

  it('refuse a name that could steer a terminal, and an id that could steer a topic', () => {
    for (const change of [{ name: '\x1b[2J' }, { name: 'x'.repeat(61) }, { connection: 'all' }])
      expect(readHeartbeat(writeNote({ ...BEAT, ...change }))).toBeNull();
  });

  it('carry any show, once', () => {
    fc.assert(
      fc.property(fc.jsonValue(), (document) => {
        const bytes = writeShow({ revision: 7, document });
        expect(JSON.stringify(readShow(bytes, 6))).toBe(JSON.stringify({ revision: 7, document }));
        expect(readShow(bytes, 7)).toBeNull();
      }),
    );
  });

  it('refuse a show past the limit, at both ends', () => {
    const document = 'x'.repeat(MAX_SHOW_BYTES);
    expect(() => writeShow({ revision: 1, document })).toThrow(/limit of 32 MB/);
    expect(readShow(Buffer.concat([Buffer.from([0, 0, 0, 1]), deflateRawSync(`"${document}"`)]), 0)).toBeNull();
  });

  it("take an answer to a probe only for this link's group", () => {
    const host = { address: 0x0a000001, port: 9000 };
    const answer = writeProbe('TKLK1!', keys.group, host);
    expect(readProbe('TKLK1!', keys.group, answer)).toEqual(host);
    expect([readProbe('TKLK1?', keys.group, answer), readProbe('TKLK1!', '0'.repeat(16), answer)]).toEqual([
      null,
      null,
    ]);
  });
});

it('a sealed message opens only unchanged, and under its own topic', () => {
  fc.assert(
    fc.property(garbage, fc.nat(), (plain, place) => {
      const sealed = seal(keys, 'a', plain);
      expect([unseal(keys, 'a', sealed), unseal(keys, 'b', sealed)]).toEqual([plain, null]);
      sealed[place % sealed.length] ^= 1;
      expect(unseal(keys, 'a', sealed)).toBeNull();
    }),
  );
});

it('a ticket admits once, while it is fresh, and to the session that it names', async () => {
  const gate = new TicketGate(keys);
  const ticket = makeTicket(keys, 5, 'id', 1000);
  expect(gate.admits(makeTicket(await keysOf('guess'), 5, 'id', 1000), 5, 1000)).toBe(false);
  expect(gate.admits({ ...ticket, clientId: 'other' }, 5, 1000)).toBe(false);
  expect(gate.admits(ticket, 6, 1000)).toBe(false);
  expect(gate.admits(ticket, 5, 991)).toBe(true);
  for (let nowS = 991; nowS < 1100; nowS++) expect(gate.admits(ticket, 5, nowS)).toBe(false);
});

it('the roster drops a client after three missed heartbeats, and a recording does not bring it back', () => {
  const changes: boolean[] = [];
  const roster = new Roster((_, isPresent) => changes.push(isPresent));
  expect([roster.hear(BEAT, 100), roster.hear(BEAT, 101)]).toEqual([true, false]);
  roster.part({ id: BEAT.id, connection: 'an earlier one', gone: true });
  roster.expire(115);
  expect(roster.entries()).toMatchObject([{ name: BEAT.name, offsetUs: -3, roundTripUs: 200 }]);
  roster.expire(116);
  expect([roster.hear(BEAT, 116), roster.count, changes]).toEqual([false, 0, [true, false]]);
});

it('tries back off to one in 2 to 4 s', () => {
  const backOff = new BackOff();
  const triesS = Array.from({ length: 6000 }, (_, i) => i / 100).filter((nowS) => backOff.allows(nowS));
  const waitsS = triesS.slice(1).map((nowS, i) => nowS - triesS[i]);
  expect(waitsS[0]).toBeLessThan(0.27);
  expect(waitsS.slice(4).filter((waitS) => waitS < 1.99 || waitS > 4.02)).toEqual([]);
});

it('addresses to join are read as people type them', () => {
  expect(joinAddresses(' stage.local,  10.0.0.2:9000; ')).toEqual(['stage.local:8013', '10.0.0.2:9000']);
  for (const text of ['', 'Auto', 'off']) expect(joinAddresses(text)).toEqual([]);
  for (const text of ['10.0.0.256', 'stage:0', 'stage:70000', 'http://stage'])
    expect(() => joinAddresses(text)).toThrow(/HOST:PORT/);
});

it('a program is told what is wrong with its options', async () => {
  await expect(joinLink({ token: ' ', join: '127.0.0.1' })).rejects.toThrow(/^token/);
  await expect(joinLink({ token: 't', join: '127.0.0.1', name: 'a\nb' })).rejects.toThrow(/^name/);
});
