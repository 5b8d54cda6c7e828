// What the box sends, as Wireshark's dissectors read it.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BLANK_TIMECODE, OscTimecodeOutput } from '../../../src/engine/osc/timecode-output.js';
import { encodeOsc } from '../../../src/media/osc.js';
import { scratchFolder } from '../../support/cli.js';
import { needs, noProgram } from '../../support/needs.js';
import { ART_POLL } from '../../support/network/artnet-gear.js';
import { BOX_HOST, host, Lan } from '../../support/network/lan.js';
import { RtpMidiComputer } from '../../support/network/rtp-midi-gear.js';
import { Studio } from '../../support/studio/studio.js';

needs(noProgram('tshark'));

/** Records all that the network carries, as a pcap file of raw IPv4. */
function capture({ network }: Lan) {
  const parts = [Buffer.from('a1b2c3d4' + '00020004' + '0000000000000000' + '0000ffff' + '00000065', 'hex')];
  const open = network.open.bind(network);
  network.open = (from, options) => {
    const socket = open(from, options);
    const send: typeof socket.send = (bytes, length, to) => {
      const words = [0, 0, length + 28, length + 28, 0x45000000 | (length + 28), 0, 0x40110000, from, to.address];
      const header = Buffer.from(
        Int32Array.of(...words, (socket.local.port << 16) | to.port, (length + 8) << 16).buffer,
      );
      parts.push(header.swap32(), Buffer.from(bytes.subarray(0, length)));
      return socket.send(bytes, length, to);
    };
    return { ...socket, send };
  };
  return parts;
}

it('Wireshark reads Art-Net, RTP-MIDI and OSC as the box means them', () => {
  const settings = {
    mode: 'generate',
    'generate.start': '01:37:52:16',
    'output.rate': '30',
    'rtpmidi.listen': '0.0.0.0:5004',
  };
  const studio = new Studio(settings);
  const lan = new Lan(studio);
  const parts = capture(lan);
  const message = [...encodeOsc({ address: '/tc', args: [BLANK_TIMECODE] })];
  lan
    .run(new OscTimecodeOutput(lan.open(BOX_HOST), lan.counter))
    .settleIn({ target: { address: host(2), port: 9000 }, message });
  lan.artnet(host(2));
  const endpoint = lan.rtpMidi(host(2));
  const computer = new RtpMidiComputer(lan, host(2));
  new RtpMidiComputer(lan, host(3)).invite();
  lan.open(host(2), 6454).send(ART_POLL, ART_POLL.length, { address: BOX_HOST, port: 6454 });
  studio.runFor(0.1);
  computer.sendMessage([0x90, 60, 64]);
  studio.rig.command({ command: 'start' });
  studio.runFor(1.1);
  endpoint.close();

  const path = join(scratchFolder(), 'box.pcap');
  writeFileSync(path, Buffer.concat(parts));
  const args = ['-n', '-r', path, '--enable-heuristic', 'osc_udp', '-V', '-Y', 'ip.src==10.0.0.1'];
  const text = execFileSync('tshark', args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  // Wireshark looks for a quarter-frame's value one byte too far on, and so runs off the end of any packet that ends in one.
  const faulted = text.split(/^Frame /m).filter((packet) => /Malformed|Expert Info/.test(packet));
  expect(faulted.filter((packet) => !/length \(short\): 2\s+Command Section\s+MTC Quarter Frame/.test(packet))).toEqual(
    [],
  );
  for (const reading of [
    /ArtTimeCode \(0x9700\)\s+ProtVer: 14/,
    /ArtPollReply[\s\S]*?IP Address: 10\.0\.0\.1\s+Port number: 6454[\s\S]*?Short Name: Box/,
    /Invitation \(0x494e\)\s+Protocol Version: 2[\s\S]{0,100}Name: Box/,
    /Invitation Accepted/,
    /Synchronization[\s\S]{0,80}Count: 0/,
    /Synchronization[\s\S]{0,80}Count: 1/,
    /Synchronization[\s\S]{0,80}Count: 2/,
    /Receiver Feedback/,
    /End Session/,
    /Full Message Minute: 37\s+.*Second: 52\s+.*Frame: 16/,
    /MTC-quarter-frame-type: .*\(0x7\)/,
    /Path: \/tc[\s\S]{0,80}String: 01:37:53:00/,
  ])
    expect(reading.test(text), `${reading}`).toBe(true);
});
