// What the network protocols need of a socket, a counter and the engine.

/** An IPv4 address, as a signed 32-bit number, and a UDP port. */
export interface Place {
  address: number;
  port: number;
}

/** A packet and its sender. Whoever reads the socket reuses it. */
export interface Arrival extends Place {
  bytes: Uint8Array;
  length: number;
  /** It was longer than `bytes`. */
  truncated: boolean;
  /** Engine time. */
  atS: number;
}

export interface PacketWriter {
  /** Returns false if the packet was dropped. */
  send(bytes: Uint8Array, length: number, to: Readonly<Place>): boolean;
}

export interface Tally {
  add(amount?: number): void;
}

/** Gives the running total of a name. */
export type TallySource = (name: string) => Tally;

/** A tally for each name, kept under `prefix` and that name: `artnet` and `sent` make `artnetSent`. */
export function talliesOf<Name extends string>(
  source: TallySource,
  prefix: string,
  titles: Readonly<Record<Name, string>>,
): Readonly<Record<Name, Tally>> {
  const names = Object.keys(titles);
  return Object.fromEntries(names.map((name) => [name, source(tallyKey(prefix, name))])) as Record<Name, Tally>;
}

export function tallyKey(prefix: string, name: string): string {
  return prefix + name[0].toUpperCase() + name.slice(1);
}

export function isAt(a: Readonly<Place>, b: Readonly<Place>): boolean {
  return a.address === b.address && a.port === b.port;
}

export function copyPlace(from: Readonly<Place>, into: Place): void {
  into.address = from.address;
  into.port = from.port;
}

/** Big-endian and signed, so that it is never boxed. */
export function readInt32(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

export function writeInt32(bytes: Uint8Array, at: number, value: number): void {
  for (let i = 0; i < 4; i++) bytes[at + i] = value >> (24 - 8 * i);
}

export function asciiBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (letter) => (letter < '\x7f' ? letter.charCodeAt(0) : 0x3f));
}
