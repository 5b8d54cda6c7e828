// Real sockets on loopback, for tests of a running box.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import type { BoxStatus } from '../../../src/ui/box.js';
import type { NetworkServices } from '../../../src/ui/network-status.js';

export const networkOf = (status: BoxStatus) => status.services as NetworkServices;
export const portOf = (endpoint: string | null | undefined) => Number(endpoint?.split(':')[1]);

export async function loopbackSocket() {
  const socket = createSocket('udp4');
  const packets: { bytes: Buffer; atS: number; port: number }[] = [];
  socket.on('message', (bytes, { port }) => packets.push({ bytes, port, atS: performance.now() / 1000 }));
  socket.bind(0, '127.0.0.1');
  await once(socket, 'listening');
  onTestFinished(() => void socket.close());
  return {
    packets,
    endpoint: `127.0.0.1:${socket.address().port}`,
    send: (bytes: Uint8Array, port: number) => socket.send(bytes, port, '127.0.0.1'),
  };
}
