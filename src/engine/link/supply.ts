import type { Datagram } from '../network/packets.js';
import { LINK_TIMES } from './limits.js';
import type { Packet } from './packet.js';

/** A client that offered its time. */
export class Offer {
  origin = 0;
  session = 0;
  heardS = -Infinity;
  runs = false;

  note(packet: Readonly<Packet>, arrival: Readonly<Datagram>): void {
    this.origin = packet.origin;
    this.session = packet.from;
    this.heardS = arrival.monotonicS;
    this.runs = packet.timeline.motion === 'running';
  }
}

/** Which client's time a host takes: one that is permitted, and one at a time. */
export class Supply {
  /** The tags of the permitted names. */
  permitted: readonly number[] = [];
  readonly taken = new Offer();
  /** The last offers that were turned down: while another had the input, and for want of permission. */
  readonly rival = new Offer();
  readonly forbidden = new Offer();

  accepts(packet: Readonly<Packet>, arrival: Readonly<Datagram>): boolean {
    const { taken } = this;
    const { motion } = packet.timeline;
    if (motion === 'absent') return false;
    const isFree = arrival.monotonicS - taken.heardS > LINK_TIMES.supplyS || (!taken.runs && motion === 'running');
    let offer = isFree || packet.from === taken.session ? taken : this.rival;
    if (!this.permitted.includes(packet.origin)) offer = this.forbidden;
    offer.note(packet, arrival);
    return offer === taken;
  }
}
