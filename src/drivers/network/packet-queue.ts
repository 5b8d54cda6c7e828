import type { Place } from '../../engine/network/address.js';
import { type Datagram, MAX_DATAGRAM_BYTES } from '../../engine/network/packets.js';
import { emptyDatagram } from './datagram-socket.js';

export interface Packet {
  readonly from: Readonly<Place>;
  readonly bytes: Uint8Array;
  readonly arrivalS: number;
}

const MAX_WAITING = 1024;

/** Packets in order of arrival, for sockets that have no kernel queue. Like one, it drops what does not fit. */
export class PacketQueue {
  private readonly packets: Packet[] = [];
  private readonly datagram = emptyDatagram();

  get nextArrivalS(): number {
    return this.packets.length > 0 ? this.packets[0].arrivalS : Infinity;
  }

  add(packet: Packet): void {
    if (this.packets.length >= MAX_WAITING) return;
    this.packets.splice(this.packets.findLastIndex(({ arrivalS }) => arrivalS <= packet.arrivalS) + 1, 0, packet);
  }

  take(): Datagram | null {
    const packet = this.packets.shift();
    if (!packet) return null;
    const { datagram } = this;
    datagram.bytes.set(packet.bytes.subarray(0, MAX_DATAGRAM_BYTES));
    datagram.length = Math.min(packet.bytes.length, MAX_DATAGRAM_BYTES);
    datagram.truncated = packet.bytes.length > MAX_DATAGRAM_BYTES;
    datagram.address = packet.from.address;
    datagram.port = packet.from.port;
    datagram.monotonicS = packet.arrivalS;
    return datagram;
  }

  clear(): void {
    this.packets.length = 0;
  }
}
