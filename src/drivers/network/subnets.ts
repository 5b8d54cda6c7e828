import { networkInterfaces } from 'node:os';
import { ANY_ADDRESS, isLoopback, parseAddress } from './address.js';

/** One IPv4 address of this machine. */
export interface Subnet {
  readonly address: number;
  readonly broadcast: number;
}

/** The networks that a socket bound to `bound` serves, as they are now. Loopback is never among them. */
export function subnetsOf(bound: number = ANY_ADDRESS): Subnet[] {
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses ?? [])
    .filter(({ family }) => family === 'IPv4')
    .map(({ address, netmask }) => ({
      address: parseAddress(address),
      broadcast: parseAddress(address) | ~parseAddress(netmask),
    }))
    .filter(({ address }) => !isLoopback(address) && (bound === ANY_ADDRESS || bound === address));
}
