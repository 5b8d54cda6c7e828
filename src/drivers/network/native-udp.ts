import { ANY_ADDRESS, type Place } from '../../engine/network/address.js';
import { type Datagram, MAX_DATAGRAM_BYTES } from '../../engine/network/packets.js';
import type { Addon } from '../system/addon.js';
import { errnoName } from '../system/errno.js';
import { bindError } from './bind-error.js';
import { type DatagramSocket, emptyDatagram, type SocketOptions } from './datagram-socket.js';

/** UDP through the addon, stamped by the kernel on arrival. It belongs to the thread that opens it, and ends with it. */
export class NativeUdpSocket implements DatagramSocket {
  readonly local: Readonly<Place>;
  descriptor: number;
  private readonly datagram = emptyDatagram();
  private readonly peer = new Int32Array(2);
  private readonly times = new Float64Array(2);

  constructor(
    private readonly native: Addon,
    { address = ANY_ADDRESS, port = 0, broadcast = false, reuseAddress = false }: SocketOptions,
  ) {
    this.peer.set([address, port]);
    this.descriptor = native.udpOpen(this.peer, Number(broadcast), Number(reuseAddress));
    if (this.descriptor < 0) throw bindError({ address, port }, errnoName(this.descriptor));
    this.local = { address: this.peer[0], port: this.peer[1] };
  }

  receive(): Datagram | null {
    const { datagram } = this;
    const length = this.native.udpReceive(this.descriptor, datagram.bytes, MAX_DATAGRAM_BYTES, this.peer, this.times);
    if (length < 0) return null;
    datagram.address = this.peer[0];
    datagram.port = this.peer[1];
    datagram.length = Math.min(length, MAX_DATAGRAM_BYTES);
    datagram.truncated = length > MAX_DATAGRAM_BYTES;
    datagram.monotonicS = this.times[0];
    return datagram;
  }

  send(bytes: Uint8Array, length: number, to: Readonly<Place>): boolean {
    this.peer[0] = to.address;
    this.peer[1] = to.port;
    return this.native.udpSend(this.descriptor, bytes, length, this.peer) >= 0;
  }

  close(): void {
    if (this.descriptor >= 0) this.native.udpClose(this.descriptor);
    this.descriptor = -1;
  }
}
