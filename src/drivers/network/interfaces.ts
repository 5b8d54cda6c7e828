import { networkInterfaces } from 'node:os';
import {
  ANY_ADDRESS,
  formatAddress,
  isLoopback,
  parseAddress,
  type Subnet,
  tryParseAddress,
} from '../../engine/network/address.js';
import { DeviceError } from '../device-error.js';

/** One IPv4 address of one network interface. */
export interface NetworkInterface extends Subnet {
  readonly name: string;
  readonly mac: readonly number[];
}

/** Those that are up now, with loopback last. */
export function listInterfaces(): NetworkInterface[] {
  return Object.entries(networkInterfaces())
    .flatMap(([name, addresses = []]) => addresses.map((address) => ({ name, ...address })))
    .filter(({ family }) => family === 'IPv4')
    .map(({ name, address, netmask, mac }) => ({
      name,
      address: parseAddress(address),
      mask: parseAddress(netmask),
      mac: mac.split(':').map((byte) => Number.parseInt(byte, 16)),
    }))
    .sort((a, b) => Number(isLoopback(a.address)) - Number(isLoopback(b.address)));
}

/** Those that a socket bound to `bound` serves. Loopback is never among them. */
export function networksOf(bound: number = ANY_ADDRESS): NetworkInterface[] {
  return listInterfaces().filter(({ address }) => !isLoopback(address) && (bound === ANY_ADDRESS || bound === address));
}

/** By its name or its address. */
export function findInterface(text: string): NetworkInterface {
  const all = listInterfaces();
  const found = all.find(
    ({ name, address }) => name.toLowerCase() === text.toLowerCase() || address === tryParseAddress(text),
  );
  if (found) return found;
  const choices = all.map(({ name, address }) => `${name} (${formatAddress(address)})`).join(', ');
  throw new DeviceError(text, 'no such network interface is up', `Check its cable, or choose from ${choices}.`);
}
