import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { parsePlace } from '../../src/engine/network/address.js';
import { eventually, runBox } from '../support/box/run.js';
import { scratchFolder } from '../support/cli.js';
import { playFrom } from '../support/cue-box.js';
import { greeting } from '../support/network/rtp-midi-gear.js';
import { cue, showOf, song } from '../support/shows.js';

const LONG_SYSEX = `f07d${'55'.repeat(200)}f7`;
const SHOW = showOf(
  [cue('01:00:01:05', 'msc go 1.5'), cue('01:00:01:10', `program 1 3; midi ${LONG_SYSEX.replace(/../g, '$& ')}`)],
  [song('01:00:01:00', '01:10:00:00')],
);
const CUES = ['f07f7f020101312e35f7', 'c003', LONG_SYSEX];

/** Invites the box on loopback, and keeps each message that comes, in hex. */
async function rtpMidiGuest(listeningOn: string) {
  const heard: string[] = [];
  for (const side of [0, 1]) {
    const socket = createSocket('udp4').bind(0, '127.0.0.1');
    onTestFinished(() => void socket.close());
    socket.on(
      'message',
      (packet) => packet[0] === 0x80 && heard.push(packet.toString('hex', packet[12] & 0x80 ? 14 : 13)),
    );
    socket.send(greeting('IN', 7, 1234, 'Desk'), parsePlace(listeningOn).port + side, '127.0.0.1');
    await once(socket, 'message');
  }
  return heard;
}

test('cues and MIDI clock go out once each on USB and on RTP-MIDI, beside MTC', async () => {
  const usbLog = join(scratchFolder(), 'usb.txt');
  writeFileSync(usbLog, '');
  const standIn = fileURLToPath(new URL('../support/network/stand-in-usb-midi.cjs', import.meta.url));
  const env = { NODE_OPTIONS: `--require "${standIn}"`, TIMEKEEPER_USB_LOG: usbLog };
  const box = await runBox(
    ['--sim'],
    { mode: 'generate', 'midi.usb': 'Desk', 'rtpmidi.listen': '127.0.0.1:0' },
    { env },
  );
  await box.untilDevice('usb-midi', 'ok');
  const { services } = await box.until('listening', (status) => status.services?.rtpmidi?.listeningOn);
  const rtp = await rtpMidiGuest(services.rtpmidi.listeningOn);
  await box.request('PUT', '/api/show', { show: SHOW });
  await box.request('POST', '/api/command', { command: 'arm' });
  await playFrom(box, '01:00:00:00');
  await box.until('past the cues', ({ timecode }) => timecode > '01:00:02:00' && timecode < '01:10');

  for (const heard of [() => rtp, () => readFileSync(usbLog, 'utf8').split('\n')])
    await eventually(() => {
      expect(heard().filter((message) => /^(f07f7f02|f07d|c0)/.test(message))).toEqual(CUES);
      for (const status of ['f1', 'f8']) expect(heard().some((message) => message.startsWith(status))).toBe(true);
    });
});
