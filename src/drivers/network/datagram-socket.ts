import type { Place } from '../../engine/network/address.js';
import { type Datagram, MAX_DATAGRAM_BYTES, type PacketWriter } from '../../engine/network/packets.js';

/** A bound UDP socket. Neither `receive` nor `send` blocks. */
export interface DatagramSocket extends PacketWriter {
  readonly local: Readonly<Place>;
  /** A file descriptor that becomes readable with input, or -1 if the socket has to be polled. */
  readonly descriptor: number;
  /** The oldest waiting packet, or null. It is good until the next call. */
  receive(): Datagram | null;
  close(): void;
}

/** Where and how to bind. The default is any free port on every address. */
export interface SocketOptions {
  readonly address?: number;
  readonly port?: number;
  /** Allows sending to a broadcast address. */
  readonly broadcast?: boolean;
  /** Shares the port with other sockets that also ask for it, as Art-Net programs on one machine do. */
  readonly reuseAddress?: boolean;
}

export function emptyDatagram(): Datagram {
  const bytes = new Uint8Array(MAX_DATAGRAM_BYTES);
  return { address: 0, port: 0, bytes, length: 0, truncated: false, monotonicS: Number.NaN };
}
