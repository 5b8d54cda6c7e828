// What the network protocols need of a socket.
import type { Place } from './address.js';

/** Longer packets are cut to this, which is more than fits in one Ethernet frame. */
export const MAX_DATAGRAM_BYTES = 2048;

/** A packet and its sender. Whoever reads the socket reuses it. */
interface Received extends Place {
  bytes: Uint8Array;
  length: number;
  /** It was longer than `bytes`. */
  truncated: boolean;
}

/** As the socket stamped it. */
export interface Datagram extends Received {
  monotonicS: number;
}

/** In engine time. */
export interface Arrival extends Received {
  atS: number;
}

export interface PacketWriter {
  /** Returns false if the packet was dropped, as when the network is down. */
  send(bytes: Uint8Array, length: number, to: Readonly<Place>): boolean;
}
