import fc from 'fast-check';
import { toBuffer } from 'osc-min';
import { describe, expect, it } from 'vitest';
import { isOpenToOsc } from '../../../src/engine/osc/requests.js';
import { BLANK_TIMECODE, OscTimecodeOutput } from '../../../src/engine/osc/timecode-output.js';
import { SETTING_SPECS } from '../../../src/engine/settings/schema.js';
import { decodeOsc, encodeOsc } from '../../../src/media/osc.js';
import { OscControl } from '../../../src/runtime/network/osc-control.js';
import { BOX_HOST, host, Lan } from '../../support/network/lan.js';
import { makeBox } from '../../support/panel/bench.js';
import { Studio } from '../../support/studio/studio.js';

function controlled(overrides = {}) {
  const { box, rig, disk } = makeBox(overrides);
  const counters: Record<string, number> = {};
  const replies: unknown[][] = [];
  const send = (bytes: Uint8Array) =>
    replies.push(...decodeOsc(bytes).map(({ address, args }) => [address, ...args])) > 0;
  const counter = (name: string) => ({ add: () => Object.assign(counters, { [name]: (counters[name] ?? 0) + 1 }) });
  const control = new OscControl({ ...box, log: () => {} }, { send }, counter);
  const receive = (bytes: Uint8Array, address = host(2)) =>
    control.receive({ address, port: 9, bytes, length: bytes.length, truncated: false, atS: rig.clock.nowS() });
  async function tell(address: string, ...args: (string | number | boolean)[]) {
    receive(encodeOsc({ address: `/timekeeper/${address}`, args }));
    await control.working;
    rig.runFor(0.1);
    return box.status();
  }
  return { box, rig, disk, control, counters, replies, receive, tell };
}

describe('OSC timecode', () => {
  it.each([
    ['29.97df', '00:00:59;28', ['00:00:59;29', '00:01:00;02']],
    ['60', '23:59:59:58', ['23:59:59:59', '00:00:00:00']],
  ])('names every frame at %s, until it is muted', (rate, start, next) => {
    const settings = { mode: 'generate', 'output.rate': rate, 'generate.start': start, 'generate.rollOnBoot': true };
    const studio = new Studio(settings, { sampleRateHz: 22_050 });
    const lan = new Lan(studio);
    const heard: unknown[] = [];
    lan.open(host(2), 8000, ({ bytes, length }) => heard.push(...decodeOsc(bytes.subarray(0, length))));
    const message = [...encodeOsc({ address: '/tc', args: [BLANK_TIMECODE] })];
    lan
      .run(new OscTimecodeOutput(lan.open(BOX_HOST), lan.counter))
      .settleIn({ target: { address: host(2), port: 8000 }, message });
    studio.runFor(1);
    expect(heard.slice(0, 3)).toEqual([start, ...next].map((text) => ({ address: '/tc', args: [text] })));
    expect(Math.abs(heard.length - Number.parseFloat(rate))).toBeLessThan(2);
    studio.rig.set({ 'osc.mute': true });
    heard.length = 0;
    studio.runFor(1);
    expect(heard).toEqual([]);
  });
});

describe('OSC control', () => {
  it('works the transport, from messages and from buttons', async () => {
    const { tell, replies } = controlled({ mode: 'generate' });
    expect((await tell('locate', '02:00:00:00')).timecode).toBe('02:00:00:00');
    expect((await tell('locate', 3, 0, 0, 5)).timecode).toBe('03:00:00:05');
    expect((await tell('locate/04/00/00/00', 1)).timecode).toBe('04:00:00:00');
    expect((await tell('skip', -1)).timecode).toBe('03:59:59:24');
    await tell('status');
    expect(replies).toEqual([['/timekeeper/state', '03:59:59:24', '25', 'stopped', 'internal']]);
    expect((await tell('start', 1)).state).toBe('generating');
    expect((await tell('stop', 0)).state).toBe('generating');
    expect((await tell('stop')).state).toBe('stopped');
  });

  it('takes a bundle in order, so that a start can follow its change of mode', async () => {
    const { box, rig, control, receive } = controlled();
    const elements = [{ address: '/timekeeper/set', args: ['mode', 'generate'] }, { address: '/timekeeper/start' }];
    receive(new Uint8Array(toBuffer({ timetag: [0, 1], elements }).buffer));
    await control.working;
    rig.runFor(0.1);
    expect(box.status().state).toBe('generating');
  });

  it('sets and gets settings, and says why it refuses', async () => {
    const { tell, replies, box } = controlled();
    await tell('set/ltc/delay', 0.1);
    await tell('set/artnet.mute', 1);
    expect(box.settings.current).toMatchObject({ 'ltc.delay': 0.1, 'artnet.mute': true });
    for (const address of ['get/mode', 'set/freewheel', 'start', 'begin', 'error', 'value/mode']) await tell(address);
    expect(replies.shift()).toEqual(['/timekeeper/value/mode', 'chase']);
    expect(replies).toEqual(
      [/^freewheel: /, /set mode to generate/, /not one of start/].map((reason) => [
        '/timekeeper/error',
        expect.stringMatching(reason),
      ]),
    );
  });

  it('is no way round the PIN to secrets, security, devices or destinations', async () => {
    const { tell, replies, box } = controlled({ 'web.pin': 'sesame', 'link.token': 'sesame' });
    const before = box.settings.current;
    const guarded = [...SETTING_SPECS]
      .filter(
        ([key, spec]) => /^(web|link|audio|midi|panel)\.|senders$/.test(key) || spec.secret || spec.type === 'endpoint',
      )
      .map(([key]) => key);
    for (const key of [...guarded, '__proto__']) {
      await tell(`set/${key}`, '127.0.0.1:1');
      await tell('get', key);
    }
    expect(guarded.filter(isOpenToOsc)).toEqual([]);
    expect(box.settings.current).toBe(before);
    expect(new Set(replies.map(([address]) => address))).toEqual(new Set(['/timekeeper/error']));
    expect(JSON.stringify(replies)).not.toContain('sesame');
  });

  it('neither obeys nor answers a sender that is not listed', async () => {
    const { tell, replies, counters } = controlled({ mode: 'generate', 'osc.senders': '10.0.0.3' });
    await tell('status');
    expect((await tell('start')).state).toBe('stopped');
    expect([replies, counters]).toEqual([[], { oscUnlisted: 2 }]);
  });

  it("keeps only a fader's newest value, and drops a flood", async () => {
    const { box, disk, control, counters, receive } = controlled();
    for (let step = 0; step <= 150; step++) receive(encodeOsc({ address: '/timekeeper/set/ltc.delay', args: [step] }));
    for (let i = 0; i < 1000; i++) receive(encodeOsc({ address: '/timekeeper/status', args: [] }));
    await control.working;
    expect(box.settings.current['ltc.delay']).toBe(150);
    expect(disk.save.mock.calls.length).toBeLessThan(3);
    expect(counters.oscFlooding).toBeGreaterThan(900);
  });

  it('accounts for every damaged packet, and none changes a guarded setting', async () => {
    const { box, rig, control, counters, receive } = controlled();
    const message = { address: '/timekeeper/set', args: ['web.pin', '1234', new Uint8Array(3).buffer, 1.5] };
    const packets = fc.constantFrom(message, { timetag: [0, 1], elements: [{ timetag: [0, 1], elements: [message] }] });
    const damage = fc.array(fc.tuple(fc.nat(100), fc.oneof(fc.nat(255), fc.constant(255))), { maxLength: 4 });
    for (const [packet, changes, length] of fc.sample(fc.tuple(packets, damage, fc.nat(200)), 1000)) {
      const bytes = new Uint8Array(toBuffer(packet as never).buffer).slice(0, length);
      for (const [at, value] of changes) bytes[at] = value;
      receive(bytes);
      await control.working;
      rig.clock.sleepUntil(rig.clock.nowS() + 0.01);
    }
    expect(counters.oscMalformed + counters.oscRefused + counters.oscIgnored).toBe(1000);
    expect(box.settings.current['web.pin']).toBe('');
  });
});
