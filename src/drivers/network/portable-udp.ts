import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { ANY_ADDRESS, formatAddress, type Place, parseAddress } from '../../engine/network/address.js';
import type { Datagram } from '../../engine/network/packets.js';
import { systemClock } from '../clock/system-clock.js';
import { bindError } from './bind-error.js';
import type { DatagramSocket, SocketOptions } from './datagram-socket.js';
import { PacketQueue } from './packet-queue.js';

/** UDP through Node. Packets move, and are stamped, only when the thread lets its event loop turn. */
export class PortableUdpSocket implements DatagramSocket {
  readonly descriptor = -1;
  readonly local: Readonly<Place>;
  private readonly queue = new PacketQueue();
  private isClosed = false;

  static async open(options: SocketOptions): Promise<PortableUdpSocket> {
    const { address = ANY_ADDRESS, port = 0, broadcast = false, reuseAddress = false } = options;
    // Every address is already a number, so a packet need not wait for a look-up.
    const socket = createSocket({
      type: 'udp4',
      reuseAddr: reuseAddress,
      lookup: (host, _, done) => done(null, host, 4),
    });
    try {
      const listening = once(socket, 'listening');
      socket.bind(port, formatAddress(address));
      await listening;
    } catch (error) {
      socket.close();
      throw bindError({ address, port }, (error as NodeJS.ErrnoException).code ?? 'unknown');
    }
    socket.setBroadcast(broadcast);
    return new PortableUdpSocket(socket);
  }

  private constructor(private readonly socket: Socket) {
    const { address, port } = socket.address();
    this.local = { address: parseAddress(address), port };
    socket.on('message', (bytes, sender) => {
      const from = { address: parseAddress(sender.address), port: sender.port };
      this.queue.add({ from, bytes, arrivalS: systemClock.nowS() });
    });
    // What fails after the bind is one packet, and UDP may lose those.
    socket.on('error', () => {});
  }

  receive(): Datagram | null {
    return this.queue.take();
  }

  /** Node tells of a failure only later, so a packet that the network refuses counts as sent. */
  send(bytes: Uint8Array, length: number, to: Readonly<Place>): boolean {
    if (this.isClosed || to.port === 0) return false;
    this.socket.send(Buffer.from(bytes.subarray(0, length)), to.port, formatAddress(to.address));
    return true;
  }

  close(): void {
    if (!this.isClosed) this.socket.close();
    this.isClosed = true;
    this.queue.clear();
  }
}
