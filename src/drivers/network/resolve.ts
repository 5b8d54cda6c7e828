import { lookup } from 'node:dns/promises';
import { type Place, parseAddress, parseEndpoint, tryParseAddress } from '../../engine/network/address.js';
import { DeviceError } from '../device-error.js';

/** `HOST:PORT`, looking the host up if it is a name. That can take seconds, so it is for the main thread. */
export async function resolvePlace(text: string): Promise<Place> {
  const { host, port } = parseEndpoint(text);
  try {
    return { address: tryParseAddress(host) ?? parseAddress((await lookup(host, { family: 4 })).address), port };
  } catch {
    throw new DeviceError(host, 'no host of that name was found', 'Check the name, or give its IPv4 address.');
  }
}
