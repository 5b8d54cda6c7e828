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
