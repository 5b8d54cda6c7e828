import type { Place } from '../network/address.js';
import type { Datagram } from '../network/packets.js';
import { LINK_TIMES } from './limits.js';
import { BODY_BYTES, emptyPacket, hasHeader, type Packet, readPacket, writePacket } from './packet.js';
import { SipHash, TAG_BYTES } from './siphash.js';

export const PACKET_BYTES = BODY_BYTES + TAG_BYTES;

/** Forged: made with another token. Stale: duplicated, overtaken or replayed. Refused: one client too many. */
export const DROP_REASONS = ['malformed', 'forged', 'stale', 'refused'] as const;

export type DropReason = (typeof DROP_REASONS)[number];

/** What the link needs of the machine. All of the link's own times are on this monotonic clock. */
export interface Surroundings {
  readClockS(): number;
  send(bytes: Uint8Array, length: number, to: Readonly<Place>): void;
  /** 32 random bits, as a signed number. */
  random(): number;
  onDrop(reason: DropReason): void;
}

/** Signs and sends packets, and opens those that arrive. */
export class Courier {
  private readonly mac: SipHash;
  private readonly bytes = new Uint8Array(PACKET_BYTES);
  private readonly view = new DataView(this.bytes.buffer);
  private readonly opened = emptyPacket('time');
  private sequence = 0;

  constructor(
    key: Uint8Array,
    readonly surroundings: Surroundings,
  ) {
    this.mac = new SipHash(key);
  }

  newSession(): number {
    return this.surroundings.random() || 1;
  }

  /** Numbers and stamps the packet. */
  send(packet: Packet, to: Readonly<Place>): void {
    this.sequence = (this.sequence + 1) | 0;
    packet.sequence = this.sequence;
    packet.sentS = this.surroundings.readClockS();
    writePacket(packet, this.view);
    this.mac.sign(this.bytes, BODY_BYTES);
    this.surroundings.send(this.bytes, PACKET_BYTES, to);
  }

  /** The packet, which is good until the next call, or null if it was dropped. */
  open(arrival: Readonly<Datagram>): Readonly<Packet> | null {
    const { bytes, view } = this;
    if (arrival.length !== PACKET_BYTES) return this.drop('malformed');
    for (let i = 0; i < PACKET_BYTES; i++) bytes[i] = arrival.bytes[i];
    if (!hasHeader(view)) return this.drop('malformed');
    if (!this.mac.verify(bytes, BODY_BYTES)) return this.drop('forged');
    return readPacket(view, this.opened) ? this.opened : this.drop('malformed');
  }

  drop(reason: DropReason): null {
    this.surroundings.onDrop(reason);
    return null;
  }
}

/** Whether a packet answers something that its receiver sent a moment ago. */
export function isFresh(packet: Readonly<Packet>, arrival: Readonly<Datagram>): boolean {
  return Math.abs(arrival.monotonicS - packet.echoS) < LINK_TIMES.freshS;
}

/** An overtaken packet holds an older timeline, so the replay window is the newest number alone. Numbers wrap. */
export function isAfter(packet: Readonly<Packet>, sequence: number): boolean {
  return ((packet.sequence - sequence) | 0) > 0;
}
