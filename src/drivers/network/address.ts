// IPv4 addresses between their written form and the number that sockets use.
import { InputError, quote } from '../../engine/errors.js';
import type { Peer } from './datagram-socket.js';

export const ANY_ADDRESS = 0;
export const LOOPBACK_ADDRESS = 0x7f000001;
export const BROADCAST_ADDRESS = -1;

const MAX_PORT = 65_535;

/** Dotted decimal or `localhost`; null for anything else. Leading zeros, as consoles show them, are decimal. */
export function tryParseAddress(text: string): number | null {
  const trimmed = text.trim();
  if (trimmed.toLowerCase() === 'localhost') return LOOPBACK_ADDRESS;
  if (!/^\d{1,3}(\.\d{1,3}){3}$/.test(trimmed)) return null;
  const octets = trimmed.split('.').map(Number);
  return octets.every((octet) => octet <= 255) ? octets.reduce((address, octet) => (address << 8) | octet) : null;
}

export function parseAddress(text: string): number {
  const address = tryParseAddress(text);
  if (address === null) throw new InputError(`${quote(text)} is not an IPv4 address such as 192.168.1.20`);
  return address;
}

/** Splits `HOST:PORT`, in which the host may be a name. With a default, the port may be left out. */
export function splitHostPort(text: string, defaultPort?: number): { host: string; port: number } {
  const match = /^([^\s:]+)(?:\s*:\s*(\d{1,5}))?$/.exec(text.trim());
  const port = match?.[2] === undefined ? defaultPort : Number(match[2]);
  if (!match || port === undefined || port > MAX_PORT) {
    throw new InputError(`${quote(text)} is not HOST:PORT with a port up to ${MAX_PORT}, such as 192.168.1.20:6454`);
  }
  return { host: match[1], port };
}

/** `ADDRESS:PORT`. For a host that may be a name, see `resolvePeer`. */
export function parsePeer(text: string, defaultPort?: number): Peer {
  const { host, port } = splitHostPort(text, defaultPort);
  return { address: parseAddress(host), port };
}

export function formatAddress(address: number): string {
  return [24, 16, 8, 0].map((shift) => (address >>> shift) & 0xff).join('.');
}

export function formatPeer(peer: Readonly<Peer>): string {
  return `${formatAddress(peer.address)}:${peer.port}`;
}

export function isLoopback(address: number): boolean {
  return address >>> 24 === 127;
}

export function isSamePeer(a: Readonly<Peer>, b: Readonly<Peer>): boolean {
  return a.address === b.address && a.port === b.port;
}
