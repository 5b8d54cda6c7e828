import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { MidiPacket, writeMidiPacket } from '../../../src/engine/rtp-midi/midi-packet.js';
import { RATES } from '../../../src/engine/timecode/rate.js';
import { host, Lan } from '../../support/network/lan.js';
import { greeting, midiPacket, RtpMidiComputer } from '../../support/network/rtp-midi-gear.js';
import { between, breaksIn, worstErrorUs } from '../../support/studio/sent.js';
import { Studio } from '../../support/studio/studio.js';

function venue({ settings = {}, conditions = {}, target = null as number | null } = {}) {
  const studio = new Studio({ 'rtpmidi.listen': '0.0.0.0:5004', ...settings }, { sampleRateHz: 22_050 });
  const lan = new Lan(studio, { delayS: 0.0003, ...conditions });
  const endpoint = lan.rtpMidi(target);
  const computer = new RtpMidiComputer(lan, host(2));
  const connected = () =>
    endpoint.session.peers
      .filter(({ state }) => state === 'connected')
      .map(({ name, nameLength }) => Buffer.from(name).toString('utf8', 0, nameLength));
  const errorUs = (fromS: number) =>
    worstErrorUs(between(studio.ltc, fromS), RATES[25], (timeS) => computer.player.positionAt(timeS));
  return { studio, lan, endpoint, computer, connected, errorUs };
}

function commandsOf(bytes: Uint8Array) {
  const packet = new MidiPacket();
  if (!packet.read(bytes, bytes.length)) return null;
  return Array.from({ length: packet.count }, (_, i) => [
    packet.offsets[i],
    Buffer.from(packet.midi.subarray(packet.ends[i - 1] ?? 0, packet.ends[i])).toString('hex'),
  ]);
}

const section = (hex: string) => midiPacket(1, 2, 3, [...Buffer.from(hex.replaceAll(' ', ''), 'hex')]);

describe('RTP-MIDI packets', () => {
  it.each([
    ['one piece', '02 f100', [[0, 'f100']]],
    [
      'two pieces and a delta',
      '06 f100 8100 f111',
      [
        [0, 'f100'],
        [128, 'f111'],
      ],
    ],
    ['a first delta, a last delta and a journal', '64 05 f100 07 f122f133', [[5, 'f100']]],
    [
      'running status',
      '8008 903c40 00f8 013e40',
      [
        [0, '903c40'],
        [0, 'f8'],
        [1, '3e40'],
      ],
    ],
    [
      'SysEx in segments',
      '0b f07ff0 00f701f0 00f702f7',
      [
        [0, 'f07f'],
        [0, '01'],
        [0, '02f7'],
      ],
    ],
    ['data without a status', '02 3e40', null],
    ['a list longer than the packet', '03 f100', null],
    ['a delta of five bytes', '27 8080808000 f100', null],
    ['SysEx without an end', '03 f07f7f', null],
  ])('reads %s', (_, hex, commands) => expect(commandsOf(section(hex))).toEqual(commands));

  it('reads back what it writes, at any length', () => {
    fc.assert(
      fc.property(fc.uint8Array({ max: 127, maxLength: 300, size: 'max' }), (data) => {
        const message = Buffer.from([0xf0, ...data, 0xf7]);
        const packet = new Uint8Array(2048);
        const length = writeMidiPacket(packet, { ssrc: 1, sequence: 65_535, nowS: 1e6 }, message, message.length);
        expect(commandsOf(packet.subarray(0, length))).toEqual([[0, message.toString('hex')]]);
      }),
    );
  });

  it('never reads past the list, whatever the packet holds', () => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0xf0, 0xf1, 0xf7, 0xf8, 0x90));
    const packet = new MidiPacket();
    const read = (bytes: Buffer) =>
      packet.read(bytes, bytes.length) && [...packet.midi.subarray(0, packet.ends[packet.count - 1] ?? 0)];
    fc.assert(
      fc.property(fc.array(byte, { maxLength: 15 }), fc.nat(7), fc.array(byte), (list, flags, journal) => {
        const alone = midiPacket(1, 2, 3, [(flags << 4) | list.length, ...list]);
        expect(read(Buffer.from([...alone, ...journal]))).toEqual(read(alone));
      }),
      { numRuns: 3000 },
    );
  });
});

describe('RTP-MIDI in', () => {
  it.each(['plain', 'with a journal', 'four to a packet'])(
    'field rule 21: quarter-frames read the same %s',
    (style) => {
      const { studio, computer, errorUs } = venue();
      const waiting: number[][] = [];
      if (style === 'with a journal')
        computer.sendMessage = (bytes) =>
          computer.sendSection([0x42, ...bytes, 0x40, 0xf1, 0x77, 0xf1, 0x00, 0xf0, 0x7f]);
      if (style === 'four to a packet')
        computer.sendMessage = (bytes) => {
          if (waiting.push(bytes) < 4) return;
          const list = waiting.splice(0).flatMap((piece, i) => (i === 0 ? piece : [0x80, 100, ...piece]));
          computer.sendSection([list.length, ...list], computer.ticks() - 300);
        };
      computer.invite();
      studio.runFor(0.1);
      computer.player.play({ at: '00:59:58:00' });
      expect(studio.runFor(4.02)).toMatchObject({
        state: 'locked',
        source: 'mtc',
        input: 'mtc-rtp',
        timecode: '01:00:02:00',
      });
      expect(breaksIn(studio.ltc, RATES[25])).toEqual([]);
      expect(errorUs(0)).toBeLessThan(200);
      expect(computer.commands).toContain('RS');
    },
  );

  it('field rule 22: a peer with a 60-byte name that syncs every 60 s stays until its goodbye with token 0', () => {
    const { studio, computer, connected } = venue();
    computer.name = 'é'.repeat(30);
    computer.invite();
    for (let minute = 0; minute < 3; minute++) {
      studio.runFor(60);
      expect(connected()).toEqual([computer.name]);
      computer.sync();
    }
    computer.send(0, greeting('BY', 0, computer.ssrc));
    studio.runFor(0.01);
    expect(connected()).toEqual([]);
  });

  it("takes the network's jitter out by the peer's stamps", () => {
    const { studio, lan, computer, errorUs } = venue();
    computer.invite();
    studio.runFor(0.1);
    lan.network.conditions.jitterS = 0.008;
    computer.player.play({ ppm: -60 });
    studio.runFor(7);
    expect(errorUs(5)).toBeLessThan(1000);
  });

  it.each([0, 1000, 44_100])('goes by arrival where stamps count at %d Hz', (hertz) => {
    const { studio, computer, errorUs } = venue();
    computer.invite();
    studio.runFor(0.1);
    computer.ticks = () => Math.round(studio.nowS() * hertz);
    computer.player.play();
    studio.runFor(3);
    expect(errorUs(0)).toBeLessThan(200);
  });

  it('sends no wrong frame through lost, copied and overtaken packets, and counts them', () => {
    const { studio, lan, computer, errorUs } = venue();
    computer.invite();
    studio.runFor(0.1);
    Object.assign(lan.network.conditions, { loss: 0.04, duplication: 0.05, reordering: 0.01 });
    computer.player.play();
    studio.runFor(10);
    expect(studio.ltc.length).toBeGreaterThan(200);
    expect(breaksIn(studio.ltc, RATES[25])).toEqual([]);
    expect(errorUs(0)).toBeLessThan(500);
    for (const name of ['Lost', 'Duplicated', 'Reordered']) expect(lan.counters[`rtpmidi${name}`]).toBeGreaterThan(3);
  });

  it('locks through jitter that keeps reordering quarter-frames, and loses none', () => {
    const { studio, lan, computer, errorUs } = venue();
    computer.invite();
    studio.runFor(0.1);
    lan.network.conditions.jitterS = 0.03;
    computer.player.play();
    expect(studio.runFor(7).state).toBe('locked');
    expect(studio.ltc.length).toBeGreaterThan(150);
    expect(breaksIn(studio.ltc, RATES[25])).toEqual([]);
    expect(errorUs(5)).toBeLessThan(2000);
    expect(lan.counters.rtpmidiReordered).toBeGreaterThan(100);
    expect(lan.counters.rtpmidiLost).toBeLessThan(3);
  });

  it.each([
    ['10 ms', () => 0.01],
    ['400 ms', () => 0.4],
    ['in batches up to 150 ms', (nowS: number) => 0.05 + (nowS % 0.1)],
  ])('plays at its time what a Mac sends %s ahead', (_, leadAt) => {
    const { studio, computer } = venue();
    const [HELD_S, tick] = [0.4, computer.ticks];
    // What the player does now is to happen HELD_S later, and is sent before that.
    const waiting: { sendS: number; send(): void }[] = [];
    computer.sendMessage = (bytes) => {
      const stamp = tick() + 10_000 * HELD_S;
      const sendS = studio.nowS() + HELD_S - leadAt(studio.nowS());
      waiting.push({ sendS, send: () => computer.sendSection([bytes.length, ...bytes], stamp) });
    };
    studio.rig.tasks.push({
      dueS: Infinity,
      service() {
        while (waiting[0]?.sendS <= studio.nowS()) waiting.shift()?.send();
      },
    });
    computer.invite();
    studio.runFor(0.1);
    computer.player.play();
    studio.runFor(HELD_S);
    expect(studio.ltc).toEqual([]);
    for (let sync = 0; sync < 3; sync++) {
      studio.runFor(1);
      computer.sync();
    }
    expect(studio.ltc.length).toBeGreaterThan(60);
    expect(worstErrorUs(studio.ltc, RATES[25], (timeS) => computer.player.positionAt(timeS - HELD_S))).toBeLessThan(
      300,
    );
  });

  it('does not take a peer whose clock runs fast for one that sends ahead', () => {
    const { studio, computer, errorUs } = venue();
    computer.ticks = () => Math.round(studio.nowS() * 10_050);
    computer.invite();
    for (let sync = 0; sync < 2; sync++) {
      studio.runFor(1.5);
      computer.sync();
    }
    computer.player.play();
    studio.runFor(6);
    expect(errorUs(0)).toBeLessThan(200);
  });

  it('is not moved by old packets that turn up seconds later', () => {
    const { studio, computer, errorUs } = venue();
    computer.invite();
    studio.runFor(0.1);
    const first = computer.sequence;
    computer.player.play({ at: '01:00:00:00' });
    studio.runFor(3);
    const stopAndLocate = [0xf0, 0x7f, 0x7f, 6, 1, 0x44, 6, 1, 0x25, 0, 0, 0, 0, 0xf7];
    for (let i = 0; i < 5; i++) computer.send(1, midiPacket(first + i, 0, computer.ssrc, [14, ...stopAndLocate]));
    expect(studio.runFor(1).state).toBe('locked');
    expect(breaksIn(studio.ltc, RATES[25])).toEqual([]);
    expect(errorUs(0)).toBeLessThan(200);
  });

  it.each([-20_000, -90, 90, 20_000])('reads on when the count of packets jumps by %d', (jump) => {
    const { studio, computer, errorUs } = venue();
    computer.invite();
    studio.runFor(0.1);
    computer.player.play();
    studio.runFor(1);
    computer.sequence += jump;
    expect(studio.runFor(1).state).toBe('locked');
    expect(breaksIn(studio.ltc, RATES[25])).toEqual([]);
    expect(errorUs(0)).toBeLessThan(200);
  });

  it("takes a Mac's rate limit, and its packets that hold only a journal, as sound", () => {
    const { studio, lan, computer } = venue();
    computer.invite();
    studio.runFor(0.1);
    computer.send(
      0,
      Buffer.concat([Buffer.from('ffff524c', 'hex'), greeting('IN', 0, computer.ssrc).subarray(12), Buffer.alloc(4)]),
    );
    computer.sendMessage = (bytes) => {
      computer.sendSection([bytes.length, ...bytes]);
      computer.sendSection([0x40, 0xc0, 0x12, 0x34, 0x08, 0x07, 0x40, 0xf1, 0x77, 0xf1, 0x00]);
    };
    computer.player.play();
    expect(studio.runFor(1).state).toBe('locked');
    expect(lan.counters).toMatchObject({ rtpmidiMalformed: 0, rtpmidiStranger: 0, rtpmidiLost: 0 });
  });

  it('never mixes two senders, and does not mind a peer that only plays notes', () => {
    const { studio, lan, computer } = venue();
    const second = new RtpMidiComputer(lan, host(3)).invite();
    computer.invite();
    studio.runFor(0.1);
    second.sendMessage([0x90, 60, 64]);
    computer.player.play({ at: '01:00:00:00' });
    studio.runFor(0.5);
    expect(lan.counters.rtpmidiOtherSender).toBe(0);
    second.player.play({ at: '07:00:00:00' });
    studio.runFor(2);
    expect(new Set(studio.ltc.map(({ label }) => label.hours))).toEqual(new Set([1]));
    expect(lan.counters.rtpmidiOtherSender).toBeGreaterThan(100);
    computer.player.change({ plugged: false });
    expect(studio.runFor(3).timecode).toMatch(/^07:/);
  });

  it('sends no time back to the peer that it follows, but does to the others', () => {
    const { studio, lan, computer } = venue();
    const other = new RtpMidiComputer(lan, host(3)).invite();
    computer.invite();
    studio.runFor(0.1);
    computer.player.play();
    studio.runFor(2);
    expect([computer.heard.lastQuarterS, computer.heard.fullFrames]).toEqual([-Infinity, []]);
    expect(other.heard.sequences.length).toBeGreaterThan(20);
  });

  it('stays in its session, on time, through any damage to any kind of packet', () => {
    const { studio, lan, computer, connected } = venue({ settings: { mode: 'generate', 'generate.rollOnBoot': true } });
    const vandal = new RtpMidiComputer(lan, host(66)).invite();
    computer.invite();
    studio.runFor(0.2);
    const kinds = ['IN', 'OK', 'NO', 'BY', 'CK', 'RS'].flatMap((command) =>
      [vandal.ssrc, computer.ssrc].map((ssrc) => greeting(command, ssrc, ssrc, 'x'.repeat(200))),
    );
    const packets = fc.constantFrom(...kinds, midiPacket(0, 0, vandal.ssrc, [2, 0xf1, 0]), Buffer.alloc(3000));
    const damage = fc.array(fc.tuple(fc.nat(20), fc.nat(255)), { maxLength: 3 });
    for (const [packet, changes, length, side] of fc.sample(
      fc.tuple(packets, damage, fc.oneof(fc.nat(40), fc.constant(3000)), fc.nat(1)),
      3000,
    )) {
      const bytes = Uint8Array.from(packet.subarray(0, length));
      for (const [at, value] of changes) bytes[at] = value;
      vandal.send(side, bytes);
      studio.runFor(0.0005);
    }
    expect(connected()).toContain('Computer');
    expect(computer.heard.sequences.length).toBeGreaterThan(18);
    expect(breaksIn(computer.heard.sequences, RATES[25], 2)).toEqual([]);
    for (const name of ['Malformed', 'Oversized', 'Stranger', 'Flooding'])
      expect(lan.counters[`rtpmidi${name}`], name).toBeGreaterThan(0);
  });
});

describe('RTP-MIDI sessions', () => {
  const generating = { mode: 'generate', 'generate.rollOnBoot': true };

  it('gives a peer that joins a full frame and whole sequences, and the others notice nothing', () => {
    const { studio, lan, computer } = venue({ settings: generating });
    computer.invite();
    studio.runFor(1.03);
    const late = new RtpMidiComputer(lan, host(3)).invite();
    studio.runFor(1);
    expect([computer, late].map(({ heard }) => heard.fullFrames.length)).toEqual([1, 1]);
    expect(late.heard.sequences.length).toBeGreaterThan(10);
    expect(breaksIn(computer.heard.sequences, RATES[25], 2)).toEqual([]);
  });

  it.each([
    ['is deaf until it has synchronised', { isDeaf: true }, null],
    ['is invited, and deaf until it has synchronised', { isDeaf: true }, host(2)],
    ['never synchronises', { syncs: false }, null],
  ])('tells where it stands to a peer that %s', (_, habits, target) => {
    const { studio, computer } = venue({ settings: { mode: 'generate' }, target });
    computer.isOn = false;
    studio.runFor(0.5);
    Object.assign(computer, habits, { isOn: true });
    if (target === null) computer.invite();
    studio.runFor(1.1);
    expect(computer.heard.fullFrames).toHaveLength(1);
  });

  it('obeys its delay, and each mute', () => {
    const { studio, computer } = venue({ settings: { ...generating, 'rtpmidi.delay': 5 } });
    computer.invite();
    studio.runFor(1);
    const { atS, timecode } = computer.heard.sequences[3];
    expect(atS - (studio.ltc.find((frame) => frame.timecode === timecode)?.atS ?? 0)).toBeCloseTo(0.0053, 4);
    for (const key of ['rtpmidi.mute', 'mtc.mute', 'output.mute']) {
      studio.rig.set({ [key]: true });
      studio.runFor(0.3);
      expect(studio.nowS() - computer.heard.lastQuarterS).toBeGreaterThan(0.28);
      studio.rig.set({ [key]: false });
      studio.runFor(0.3);
      expect(studio.nowS() - computer.heard.lastQuarterS).toBeLessThan(0.02);
    }
  });

  it('invites a peer again after a refusal, a goodbye, an outage and a restart', () => {
    const { studio, endpoint, computer, connected } = venue({ settings: generating, target: host(2) });
    const expectBack = (withinS: number) => {
      studio.runFor(withinS);
      expect(connected()).toEqual(['Computer']);
      expect(endpoint.session.inviter.peer.ssrc).toBe(computer.ssrc);
      expect(studio.nowS() - computer.heard.lastQuarterS).toBeLessThan(0.02);
    };
    computer.accepts = false;
    studio.runFor(1);
    expect(endpoint.session.inviter.wasRefused).toBe(true);
    computer.accepts = true;
    expectBack(3);
    expect(endpoint.session.inviter.peer.clock.roundTripS).toBeCloseTo(0.0006, 3);
    computer.send(0, greeting('BY', 0, computer.ssrc));
    expectBack(1.5);
    computer.isOn = false;
    studio.runFor(10);
    expect(connected()).toEqual([]);
    computer.isOn = true;
    expectBack(3.5);
    computer.ssrc++;
    expectBack(6);
  });

  it('keeps one session with a peer that invites it too', () => {
    const { studio, computer, connected } = venue({ settings: generating, target: host(2) });
    computer.invite();
    studio.runFor(2);
    expect(connected()).toEqual(['Computer']);
    expect(computer.heard.sequences.length).toBeGreaterThan(20);
    expect(breaksIn(computer.heard.sequences, RATES[25], 2)).toEqual([]);
  });

  it('gives a restarted peer its old seat, and refuses those not listed or past the sixteenth', () => {
    const { studio, lan, endpoint, computer, connected } = venue({ settings: { 'rtpmidi.senders': '10.0.0.0/25' } });
    for (let start = 0; start < 2; start++) {
      computer.ssrc++;
      computer.invite();
      studio.runFor(0.1);
    }
    const outsider = new RtpMidiComputer(lan, host(200)).invite();
    studio.runFor(0.1);
    expect([connected(), outsider.commands]).toEqual([['Computer'], ['NO']]);
    const answers = Array.from({ length: 16 }, (_, i) => {
      const guest = new RtpMidiComputer(lan, host(10 + i)).invite();
      studio.runFor(0.05);
      return guest.commands[0];
    });
    expect(answers).toEqual([...Array(15).fill('OK'), 'NO']);
    endpoint.close();
    studio.runFor(0.01);
    expect(computer.commands.slice(-2)).toEqual(['BY', 'BY']);
  });
});
