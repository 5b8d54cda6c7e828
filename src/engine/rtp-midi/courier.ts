import type { Place } from '../network/address.js';
import type { PacketWriter } from '../network/packets.js';
import { MAX_DATAGRAM_BYTES } from '../network/packets.js';
import type { RtpMidiCounts } from './counts.js';
import { writeMidiPacket } from './midi-packet.js';
import type { Peer } from './peer.js';
import { writeFeedback, writeGreeting, writeSync } from './session-packet.js';

export type PortName = 'control' | 'data';

/** Puts the box's packets on its two ports. */
export class Courier {
  /** Engine time, which stamps what is sent. */
  nowS = Number.NEGATIVE_INFINITY;
  sequence = 0;
  /** UTF-8. */
  name: Uint8Array = new Uint8Array(0);
  readonly packet = new Uint8Array(MAX_DATAGRAM_BYTES);

  constructor(
    readonly ssrc: number,
    private readonly ports: Readonly<Record<PortName, PacketWriter>>,
    private readonly counts: RtpMidiCounts,
  ) {}

  greet(port: PortName, command: number, token: number, to: Readonly<Place>): void {
    this.ports[port].send(this.packet, writeGreeting(this.packet, command, token, this.ssrc, this.name), to);
  }

  sync(peer: Peer, count: number, before: Uint8Array = this.packet): void {
    this.ports.data.send(this.packet, writeSync(this.packet, this.ssrc, count, before, this), peer.data);
  }

  /** Lets the peer trim its journal. */
  acknowledge(peer: Peer): void {
    peer.sequenceAcknowledged = peer.playout.sequence;
    this.ports.control.send(
      this.packet,
      writeFeedback(this.packet, this.ssrc, peer.sequenceAcknowledged),
      peer.control,
    );
  }

  midi(peer: Peer, bytes: Uint8Array, length: number): void {
    this.sequence = peer.sequenceOut;
    peer.sequenceOut = (peer.sequenceOut + 1) & 0xffff;
    const wasSent = this.ports.data.send(this.packet, writeMidiPacket(this.packet, this, bytes, length), peer.data);
    (wasSent ? this.counts.sent : this.counts.unsent).add();
  }
}
