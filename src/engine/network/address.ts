// IPv4 addresses and ports, between their written form and the numbers that sockets use.
import { InputError, quote } from '../errors.js';

/** An IPv4 address and a port. The address is a signed 32-bit number, so that handling it makes no string. */
export interface Place {
  address: number;
  port: number;
}

/** A place as it is written, in which the host may be a name. */
export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

export interface Subnet {
  readonly address: number;
  readonly mask: number;
}

export const ANY_ADDRESS = 0;
export const LOOPBACK_ADDRESS = 0x7f000001;
export const BROADCAST_ADDRESS = -1;
export const MAX_PORT = 65_535;

/** Typed where an address belongs, these are a mistake and not a host's name. */
const SWITCH_WORDS = /^(on|off|yes|no|true|false|none|auto|any|all)$/i;

export function isIpv4(text: string): boolean {
  return /^\d{1,3}(\.\d{1,3}){3}$/.test(text) && text.split('.').every((octet) => Number(octet) <= 255);
}

/** Dotted decimal or `localhost`; null for anything else. Leading zeros, as consoles show them, are decimal. */
export function tryParseAddress(text: string): number | null {
  const trimmed = text.trim();
  if (trimmed.toLowerCase() === 'localhost') return LOOPBACK_ADDRESS;
  return isIpv4(trimmed) ? trimmed.split('.').reduce((address, octet) => (address << 8) | Number(octet), 0) : null;
}

export function parseAddress(text: string): number {
  const address = tryParseAddress(text);
  if (address === null) throw new InputError(`${quote(text)} is not an IPv4 address such as 192.168.1.20`);
  return address;
}

/** `HOST:PORT`. Where the protocol has a standard port, the host will do. */
export function parseEndpoint(text: string, standardPort?: number): Endpoint {
  const [, host, digits] = /^([\w.-]{1,253})(?:\s*:\s*(\d{1,5}))?$/.exec(text.trim()) ?? [];
  const port = digits ? Number(digits) : standardPort;
  const isHost = host && (/^[\d.]+$/.test(host) ? isIpv4(host) : !SWITCH_WORDS.test(host));
  if (isHost && port !== undefined && port <= MAX_PORT) return { host, port };
  const form = standardPort ? 'HOST or HOST:PORT' : 'HOST:PORT';
  throw new InputError(`${quote(text)} is not ${form}, such as 192.168.1.20:${standardPort ?? 8000}`);
}

export function formatEndpoint({ host, port }: Endpoint): string {
  return `${host}:${port}`;
}

/** `ADDRESS:PORT`, which needs no look-up. */
export function parsePlace(text: string): Place {
  const { host, port } = parseEndpoint(text);
  return { address: parseAddress(host), port };
}

export function formatAddress(address: number): string {
  return [24, 16, 8, 0].map((shift) => (address >>> shift) & 0xff).join('.');
}

export function formatPlace({ address, port }: Readonly<Place>): string {
  return formatEndpoint({ host: formatAddress(address), port });
}

export function isLoopback(address: number): boolean {
  return address >>> 24 === 127;
}

export function isSamePlace(a: Readonly<Place>, b: Readonly<Place>): boolean {
  return a.address === b.address && a.port === b.port;
}

export function copyPlace(from: Readonly<Place>, into: Place): void {
  into.address = from.address;
  into.port = from.port;
}

export function isInSubnet(address: number, subnet: Subnet): boolean {
  return ((address ^ subnet.address) & subnet.mask) === 0;
}

export function broadcastOf({ address, mask }: Subnet): number {
  return address | ~mask;
}

/** Where to bind in order to reach these endpoints: loopback if they are all there, so that nothing else is opened. */
export function addressToReach(endpoints: readonly string[]): number {
  const isLocal = (text: string): boolean => isLoopback(tryParseAddress(parseEndpoint(text).host) ?? ANY_ADDRESS);
  return endpoints.length > 0 && endpoints.every(isLocal) ? LOOPBACK_ADDRESS : ANY_ADDRESS;
}
