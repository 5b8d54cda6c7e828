import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readPacket, writeTimecode } from '../../../src/engine/artnet/packet.js';
import { framesPerDay, frameToLabel, parseLabel } from '../../../src/engine/timecode/label.js';
import { RATES, type RateName } from '../../../src/engine/timecode/rate.js';
import { ART_POLL, ArtNetDesk, artTimecode, listenToArtNet } from '../../support/network/artnet-gear.js';
import { BOX_HOST, host, Lan } from '../../support/network/lan.js';
import { frameOf } from '../../support/studio/player.js';
import { between, breaksIn, worstErrorUs } from '../../support/studio/sent.js';
import { Studio } from '../../support/studio/studio.js';

const EVERYONE = host(255);

function venue({ settings = {}, conditions = {}, refreshHz = 0, target = host(9), sendsFromInput = false } = {}) {
  const studio = new Studio(settings, { sampleRateHz: 22_050 });
  const lan = new Lan(studio, conditions);
  const node = lan.artnet(target, { sendsFromInput });
  const desk = new ArtNetDesk(lan, host(2), refreshHz);
  return { studio, lan, node, desk, heard: listenToArtNet(lan, host(9)) };
}

const read = (bytes: Uint8Array) => {
  const time = { stream: -1, frame: -1, rate: RATES[25] };
  return { kind: readPacket({ bytes, length: bytes.length, truncated: false }, time), ...time };
};

describe('Art-Net packets', () => {
  it('spells 01:37:52:16 at 30 fps as the specification does', () => {
    const bytes = new Uint8Array(19);
    writeTimecode(bytes, parseLabel('01:37:52:16'), RATES[30], 0);
    expect(Buffer.from(bytes).toString('hex')).toBe('4172742d4e657400' + '0097000e00001034250103');
  });

  it('reads back every time, rate and stream', () => {
    const rates = fc.constantFrom(RATES[24], RATES[25], RATES['29.97df'], RATES[30]);
    fc.assert(
      fc.property(rates, fc.nat(), fc.nat(255), (rate, number, stream) => {
        const frame = number % framesPerDay(rate);
        const bytes = new Uint8Array(19);
        writeTimecode(bytes, frameToLabel(frame, rate), rate, stream);
        expect(read(bytes)).toEqual({ kind: 'timecode', frame, rate, stream });
      }),
    );
  });

  it('takes a damaged packet for timecode only if that time would be spelled so', () => {
    const damage = fc.array(fc.tuple(fc.nat(18), fc.nat(255)), { maxLength: 3 });
    fc.assert(
      fc.property(damage, fc.constantFrom(0, 9, 14, 18, 19, 19, 19), (changes, length) => {
        const bytes = artTimecode(1800, RATES['29.97df']);
        for (const [at, value] of changes) bytes[at] = value;
        const { kind, frame, rate, stream } = read(bytes.subarray(0, length));
        const essence = (packet: Uint8Array) => [...packet.subarray(0, 10), ...packet.subarray(13)];
        if (kind === 'timecode')
          expect(essence(artTimecode(frame, rate, stream))).toEqual(essence(bytes.subarray(0, length)));
        else expect(frame).toBe(-1);
      }),
      { numRuns: 3000 },
    );
  });
});

describe('Art-Net in', () => {
  it.each([
    ['a packet a frame', '29.97df', 1, 0, {}, 0.01],
    ['a packet a frame, in reverse', '25', -1, 0, {}, 0.01],
    ['20 ms of jitter', '30', 1, 0, { jitterS: 0.02 }, 0.7],
    ['jitter, loss and copies', '25', 1, 0, { jitterS: 0.02, loss: 0.05, duplication: 0.1 }, 0.7],
    ['packets that are overtaken', '24', 1, 0, { reordering: 0.03, reorderDelayS: 0.06 }, 0.3],
    ['frames repeated at 44 Hz', '25', 1, 44, {}, 0.8],
    ['frames repeated at 44 Hz, in reverse', '30', -1, 44, {}, 0.8],
    ['frames skipped at 20 Hz', '25', 1, 20, {}, 1],
    ['frames skipped at 20 Hz', '30', 1, 20, {}, 1],
  ])('follows %s, at %s', (_, rate, speed, refreshHz, conditions, toleranceFrames) => {
    const { studio, desk } = venue({ conditions, refreshHz });
    desk.player.play({ rate: rate as RateName, speed, at: '10:00:55:03' });
    expect(studio.runFor(8)).toMatchObject({ state: 'locked', source: 'artnet', rate });
    const sent = between(studio.ltc, 1);
    const { player } = desk;
    expect(sent.length).toBeGreaterThan(160);
    expect(breaksIn(sent, player.rate, speed)).toEqual([]);
    const worstUs = worstErrorUs(sent, player.rate, (timeS) => player.positionAt(timeS));
    expect((worstUs * player.rate.base) / 1e6).toBeLessThan(toleranceFrames);
  });

  it.each([
    ['25', 24, 1],
    ['25', 26, -1],
    ['24', 25, 1],
    ['29.97df', 29, 1],
  ])('does not slip at each beat of %s fps with a refresh of %d Hz', (rate, refreshHz, speed) => {
    const { studio, desk } = venue({ refreshHz, conditions: { jitterS: 0.002 } });
    const { player } = desk;
    player.play({ rate: rate as RateName, speed, at: 90_000.4 });
    studio.runFor(9);
    const sent = between(studio.ltc, 4);
    expect(breaksIn(sent, player.rate, speed)).toEqual([]);
    expect(worstErrorUs(sent, player.rate, (timeS) => player.positionAt(timeS))).toBeLessThan(12_000);
  });

  it.each([0.7, 0.95, 1.1, 1.3, 1.49, 1.8])(
    'stays within half a frame when a packet between two lost ones is %d frames late',
    (lateFrames) => {
      const { studio, lan, desk } = venue();
      const setLink = (conditions: object) => lan.network.setLink(host(2), BOX_HOST, conditions);
      desk.player.play();
      studio.runFor(3.02);
      for (const conditions of [{ loss: 1 }, { delayS: lateFrames / 25 }, { loss: 1 }, {}]) {
        setLink(conditions);
        studio.runFor(1 / 25);
      }
      studio.runFor(2);
      expect(breaksIn(studio.ltc, RATES[25])).toEqual([]);
      expect(worstErrorUs(studio.ltc, RATES[25], (timeS) => desk.player.positionAt(timeS))).toBeLessThan(20_000);
    },
  );

  it('field rule 18: a paused source shows as stopped at its frame, and quarter-frames cease until it moves', () => {
    const { studio, desk } = venue();
    desk.player.play({ at: '01:00:00:00' });
    studio.runFor(2.01);
    desk.player.change({ speed: 0 });
    expect(studio.runFor(0.3)).toMatchObject({ state: 'stopped', lost: false, timecode: '01:00:02:00' });
    expect(studio.runFor(3)).toMatchObject({ state: 'stopped', timecode: '01:00:02:00' });
    expect(studio.mtc.lastQuarterS).toBeLessThan(2.2);
    desk.player.change({ at: '02:00:00:07' });
    expect(studio.runFor(0.3)).toMatchObject({ state: 'stopped', timecode: '02:00:00:07' });
    desk.player.play();
    expect(studio.runFor(1)).toMatchObject({ state: 'locked', timecode: '02:00:01:07' });
    expect(studio.mtc.lastQuarterS).toBeGreaterThan(6.5);
  });

  it('field rule 20: frames = 54, or another stream, leaves the position untouched', () => {
    const { studio, lan, desk } = venue();
    desk.player.change({ at: '01:00:00:00' });
    studio.runFor(1);
    for (let frame = 0; frame < 20; frame++) {
      desk.send(artTimecode(frame, RATES[25]).fill(54, 14, 15));
      desk.send(artTimecode(frame, RATES[25], 1));
      expect(studio.runFor(0.04)).toMatchObject({ state: 'stopped', timecode: '01:00:00:00' });
    }
    expect(lan.counters).toMatchObject({ artnetMalformed: 20, artnetOtherStream: 20 });
  });

  it('follows a jump and a turn, but not one stray packet', () => {
    const { studio, desk } = venue();
    desk.player.play({ at: '01:00:00:00' });
    studio.runFor(1.01);
    desk.send(artTimecode(frameOf('05:00:00:00'), RATES[25]));
    studio.runFor(1);
    expect(breaksIn(studio.ltc, RATES[25])).toEqual([]);
    desk.player.change({ at: '03:00:00:00' });
    expect(studio.runFor(1.02).timecode).toBe('03:00:01:00');
    desk.player.change({ speed: -1 });
    expect(studio.runFor(0.8).timecode).toBe('03:00:00:05');
  });

  it('never mixes two senders, and takes the second once the first has gone', () => {
    const { studio, lan, node, desk } = venue();
    const second = new ArtNetDesk(lan, host(3));
    desk.player.play({ at: '01:00:00:00' });
    studio.runFor(0.05);
    second.player.play({ at: '07:00:00:00' });
    studio.runFor(3);
    expect(new Set(studio.ltc.map(({ label }) => label.hours))).toEqual(new Set([1]));
    expect(breaksIn(studio.ltc, RATES[25])).toEqual([]);
    expect(node.lock).toMatchObject({ holder: { address: host(2) }, rival: { address: host(3) } });
    expect(lan.counters.artnetOtherSender).toBeGreaterThan(70);
    desk.player.change({ plugged: false });
    expect(studio.runFor(3).timecode).toMatch(/^07:/);
  });

  it('leaves a sender that stands still for one that runs', () => {
    const { studio, lan, desk } = venue();
    desk.player.change({ at: '01:00:00:00' });
    studio.runFor(2);
    new ArtNetDesk(lan, host(3)).player.play({ at: '07:00:00:00' });
    expect(studio.runFor(1.02)).toMatchObject({ state: 'locked', timecode: '07:00:01:00' });
  });

  it('follows a script that opens a new socket for each packet', () => {
    const { studio, lan } = venue();
    for (let frame = 0; frame < 25; frame++) {
      lan.open(host(4)).send(artTimecode(frame, RATES[25]), 19, { address: BOX_HOST, port: 6454 });
      studio.runFor(0.04);
    }
    expect(studio.rig.status().state).toBe('locked');
  });

  it('reads only listed senders', () => {
    const { studio, lan, desk } = venue({ settings: { 'artnet.senders': '10.0.0.3, 192.168.0.0/16' } });
    desk.player.play({ at: '01:00:00:00' });
    expect(studio.runFor(1).state).toBe('waiting');
    new ArtNetDesk(lan, host(3)).player.play({ at: '07:00:00:00' });
    expect(studio.runFor(1).timecode).toMatch(/^07:/);
  });

  it('takes over from LTC without a break, and gives way when LTC is back', () => {
    const { studio, desk } = venue({ conditions: { delayS: 0.0005, jitterS: 0.001 } });
    for (const player of [studio.a, desk.player]) player.play({ at: '01:00:00:00' });
    expect(studio.runFor(2).source).toBe('ltc');
    studio.a.change({ plugged: false });
    expect(studio.runFor(1)).toMatchObject({ state: 'locked', source: 'artnet' });
    studio.a.change({ plugged: true });
    expect(studio.runFor(3).source).toBe('ltc');
    expect(breaksIn(studio.ltc, RATES[25])).toEqual([]);
  });

  it('counts and drops rubbish and floods, while the outputs stay on time', () => {
    const { studio, lan, desk, heard } = venue();
    studio.a.play({ at: '01:00:00:00' });
    studio.runFor(0.5);
    for (let frame = 0; frame < 5000; frame++) {
      desk.send(artTimecode(frame, RATES[25]));
      if (frame % 50 > 0) continue;
      for (const bytes of [new Uint8Array(3000), new Uint8Array(0), ART_POLL]) desk.send(bytes);
      studio.runFor(0.02);
    }
    expect(lan.counters).toMatchObject({ artnetOversized: 100, artnetMalformed: 100 });
    expect(lan.counters.artnetFlooding).toBeGreaterThan(2500);
    expect(lan.counters.artnetPolls).toBeLessThan(45);
    expect(breaksIn(heard, RATES[25])).toEqual([]);
    expect(worstErrorUs(heard, RATES[25], (timeS) => studio.a.positionAt(timeS))).toBeLessThan(100);
  });
});

describe('Art-Net out', () => {
  it('repeats its frame while stopped, and obeys its delay and both mutes', () => {
    const { studio, heard } = venue({ settings: { mode: 'generate', 'generate.start': '01:00:00:00' } });
    studio.runFor(1);
    expect(new Set(heard.map(({ timecode }) => timecode))).toEqual(new Set(['01:00:00:00']));
    studio.rig.set({ 'artnet.delay': 15 });
    studio.rig.command({ command: 'start' });
    studio.runFor(1);
    const timeOf = (sent: typeof heard) => sent.find(({ timecode }) => timecode === '01:00:00:10')?.atS ?? Number.NaN;
    expect(timeOf(heard) - timeOf(studio.ltc)).toBeCloseTo(0.015, 4);
    for (const key of ['artnet.mute', 'output.mute']) {
      studio.rig.set({ [key]: true });
      const fromS = studio.nowS() + 0.01;
      studio.runFor(0.5);
      expect(between(heard, fromS)).toEqual([]);
      studio.rig.set({ [key]: false });
      studio.runFor(0.5);
      expect(between(heard, fromS).length).toBeGreaterThan(10);
    }
  });

  it('names each frame as it is entered in reverse', () => {
    const { studio, heard } = venue();
    studio.a.play({ at: '00:00:01:00', speed: -1 });
    studio.runFor(2);
    expect(breaksIn(heard, RATES[25], -1)).toEqual([]);
    expect(worstErrorUs(heard, RATES[25], (timeS) => studio.a.positionAt(timeS) - 1)).toBeLessThan(100);
  });

  it.each([false, true])('never chases its own broadcasts (from the standard port: %s)', (sendsFromInput) => {
    const { studio, lan } = venue({ target: EVERYONE, sendsFromInput });
    studio.a.play();
    studio.runFor(2);
    studio.a.change({ plugged: false });
    const status = studio.runFor(3);
    expect(status).toMatchObject({ state: 'stopped', lost: true });
    expect(status.inputs.find(({ name }) => name === 'artnet')?.seen).toBe(false);
    expect(lan.counters.artnetOwn).toBe(lan.counters.artnetSent);
  });

  it('reads another program on its machine that shares the standard port', () => {
    const { studio, lan, node } = venue({ sendsFromInput: true });
    const bytes = artTimecode(100, RATES[25]);
    node.receive({ address: BOX_HOST, port: 6454, bytes, length: bytes.length, truncated: false, atS: studio.nowS() });
    expect(lan.counters).toMatchObject({ artnetOwn: 0, artnetReceived: 1 });
  });

  it('does not broadcast back to the sender that it follows, except on another stream', () => {
    const { studio, node, desk, heard } = venue({ target: EVERYONE });
    desk.player.play();
    studio.runFor(1);
    expect([heard.length, node.isHeldBack]).toEqual([0, true]);
    studio.rig.set({ 'artnet.sendStream': 1 });
    studio.runFor(1);
    expect(heard.length).toBeGreaterThan(20);
  });

  it.each(['it', 'another'])(
    'answers ArtPoll to the poller alone, at the standard port, when asked from %s',
    (from) => {
      const { studio, lan } = venue();
      const replies: Buffer[] = [];
      const poller = lan.open(host(5), 6454, ({ bytes, length }) => replies.push(Buffer.from(bytes.slice(0, length))));
      (from === 'it' ? poller : lan.open(host(5))).send(ART_POLL, ART_POLL.length, { address: BOX_HOST, port: 6454 });
      studio.runFor(0.1);
      expect(
        replies.map((reply) => [reply.length, reply.toString('hex', 8, 16), reply.toString('latin1', 26, 30)]),
      ).toEqual([[239, '00210a0000013619', 'Box\0']]);
    },
  );
});
