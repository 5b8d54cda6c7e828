/** An IPv4 address and a UDP port. The address is a signed 32-bit number, so that handling it makes no string. */
export interface Peer {
  address: number;
  port: number;
}

/** A packet and its sender. The socket owns it and fills it anew on each `receive`. */
export interface Datagram extends Peer {
  readonly bytes: Uint8Array;
  length: number;
  /** True if the packet was longer than `bytes`. */
  truncated: boolean;
  monotonicS: number;
}

/** A bound UDP socket. Neither `receive` nor `send` blocks. */
export interface DatagramSocket {
  readonly local: Readonly<Peer>;
  /** A file descriptor that becomes readable with input, or -1 if the socket has to be polled. */
  readonly descriptor: number;
  /** The oldest waiting packet, or null. */
  receive(): Datagram | null;
  /** Returns false if the packet was dropped, as when the network is down. */
  send(bytes: Uint8Array, length: number, to: Readonly<Peer>): boolean;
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

/** Longer packets are cut to this, which is more than fits in one Ethernet frame. */
export const MAX_DATAGRAM_BYTES = 2048;

export function emptyDatagram(): Datagram {
  const bytes = new Uint8Array(MAX_DATAGRAM_BYTES);
  return { address: 0, port: 0, bytes, length: 0, truncated: false, monotonicS: Number.NaN };
}
