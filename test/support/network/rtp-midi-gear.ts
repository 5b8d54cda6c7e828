// A computer on RTP-MIDI. Packets are spelled here from the specification, apart from the product's codec.

import type { SimulatedMidi } from '../../../src/drivers/midi/simulated-midi.js';
import type { DatagramSocket } from '../../../src/drivers/network/datagram-socket.js';
import { MtcListener } from '../studio/mtc-listener.js';
import { Player } from '../studio/player.js';
import { MtcWire } from '../studio/wires.js';
import { BOX_HOST, type Lan } from './lan.js';

const word = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);

export const greeting = (command: string, token: number, ssrc: number, name = '') =>
  Buffer.from([
    255,
    255,
    ...Buffer.from(command),
    ...word(2),
    ...word(token),
    ...word(ssrc),
    ...Buffer.from(name && `${name}\0`),
  ]);

/** `section` is the command header, the list and any journal. */
export const midiPacket = (sequence: number, ticks: number, ssrc: number, section: number[]) =>
  Buffer.from([0x80, 0x61, ...word(sequence).slice(2), ...word(ticks), ...word(ssrc), ...section]);

export class RtpMidiComputer {
  readonly player: Player;
  readonly heard = new MtcListener();
  /** The session commands that came, such as `OK`. */
  readonly commands: string[] = [];
  ssrc: number;
  name = 'Computer';
  isOn = true;
  accepts = true;
  /** Whether it starts a clock exchange once it has been let in. */
  syncs = true;
  /** Each message that came, in hex. */
  readonly messages: { hex: string; atS: number }[] = [];
  /** Some peers drop MIDI until a clock exchange has ended. */
  isDeaf = false;
  sequence = 65_500;
  /** Its clock, which is near to wrapping. */
  ticks = () => Math.round(this.lan.studio.nowS() * 10_000) + 2 ** 32 - 20_000;
  /** Puts one of the player's messages on the network. */
  sendMessage = (bytes: number[]) => this.sendSection([bytes.length, ...bytes]);
  private readonly sockets: DatagramSocket[];

  constructor(
    private readonly lan: Lan,
    address: number,
  ) {
    const { studio } = lan;
    this.ssrc = address;
    this.sockets = [0, 1].map((side) =>
      lan.open(address, 5004 + side, ({ bytes, length, atS }) =>
        this.receive(side, Buffer.from(bytes.slice(0, length)), atS),
      ),
    );
    this.player = new Player(studio.nowS);
    const port = { receive: (bytes: number[]) => this.sendMessage(bytes) } as never as SimulatedMidi;
    studio.rig.tasks.push(new MtcWire(this.player, port, studio.nowS));
  }

  send(side: number, bytes: Uint8Array) {
    if (this.isOn) this.sockets[side].send(bytes, bytes.length, { address: BOX_HOST, port: 5004 + side });
  }

  sendSection(section: number[], ticks = this.ticks()) {
    this.send(1, midiPacket(this.sequence++, ticks, this.ssrc, section));
  }

  invite() {
    this.send(0, greeting('IN', 7, this.ssrc, this.name));
    return this;
  }

  sync(count = 0, earlier: number[] = []) {
    const ticks = this.ticks();
    const times = [...earlier, ...word(ticks / 2 ** 32), ...word(ticks), ...Array(16 - earlier.length).fill(0)];
    this.send(1, Buffer.from([255, 255, ...Buffer.from('CK'), ...word(this.ssrc), count, 0, 0, 0, ...times]));
  }

  private receive(side: number, packet: Buffer, atS: number) {
    if (!this.isOn) return;
    if (packet[0] === 0x80) return this.hearMidi(packet.subarray(packet[12] & 0x80 ? 14 : 13), atS);
    const command = packet.toString('latin1', 2, 4);
    this.commands.push(command);
    if (command === 'IN')
      this.send(side, greeting(this.accepts ? 'OK' : 'NO', packet.readUInt32BE(8), this.ssrc, this.name));
    if (command === 'OK' && side === 0) this.send(1, greeting('IN', 7, this.ssrc, this.name));
    if (command === 'OK' && side === 1 && this.syncs) this.sync();
    if (command === 'CK' && packet[8] < 2) this.sync(packet[8] + 1, [...packet.subarray(12, 20 + 8 * packet[8])]);
    if (command === 'CK' && packet[8] > 0) this.isDeaf = false;
  }

  private hearMidi(message: Buffer, atS: number) {
    if (this.isDeaf) return;
    this.messages.push({ hex: message.toString('hex'), atS });
    this.heard.hear(message, message.length, atS);
  }
}
