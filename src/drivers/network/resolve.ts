import { lookup } from 'node:dns/promises';
import { DeviceError } from '../device-error.js';
import { parseAddress, splitHostPort, tryParseAddress } from './address.js';
import type { Peer } from './datagram-socket.js';

/** `HOST:PORT`, looking the host up if it is a name. That can take seconds, so it is for the main thread. */
export async function resolvePeer(text: string, defaultPort?: number): Promise<Peer> {
  const { host, port } = splitHostPort(text, defaultPort);
  const isMistypedAddress = /^[\d.]+$/.test(host);
  if (tryParseAddress(host) !== null || isMistypedAddress) return { address: parseAddress(host), port };
  try {
    return { address: parseAddress((await lookup(host, { family: 4 })).address), port };
  } catch {
    throw new DeviceError(host, 'no host of that name was found', 'Check the name, or give its IPv4 address.');
  }
}
