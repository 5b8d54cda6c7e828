import { addon } from '../system/addon.js';
import type { DatagramSocket, SocketOptions } from './datagram-socket.js';
import { NativeUdpSocket } from './native-udp.js';

/**
 * Binds a real socket for the calling thread, or rejects with a DeviceError.
 * Without the addon its descriptor is -1, and the thread must let its event loop turn between polls.
 */
export async function openUdpSocket(options: SocketOptions = {}): Promise<DatagramSocket> {
  if (addon) return new NativeUdpSocket(addon, options);
  const { PortableUdpSocket } = await import('./portable-udp.js');
  return PortableUdpSocket.open(options);
}
