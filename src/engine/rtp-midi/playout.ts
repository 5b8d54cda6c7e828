import { type Arrival, MAX_DATAGRAM_BYTES } from '../network/packets.js';
import type { RtpMidiCounts } from './counts.js';
import type { MidiPacket } from './midi-packet.js';
import type { PeerClock } from './peer-clock.js';

/** A power of two, and room for MTC and MIDI clock that are sent half a second ahead. */
const SLOTS = 128;
/** How long a packet waits for one that it has overtaken. */
const REORDER_S = 0.06;
/** Old numbers that run on, with no new one for this long, are from a peer that has begun to count anew. */
const RESTART_S = 0.5;
const NONE = -1;

export interface HeldPacket {
  readonly bytes: Uint8Array;
  length: number;
  sequence: number;
  isWaiting: boolean;
  arrivedS: number;
  /** The stamp of its last command, and when that is to happen. */
  ticks: number;
  atS: number;
}

function emptySlots(): HeldPacket[] {
  const memory = new Uint8Array(SLOTS * MAX_DATAGRAM_BYTES);
  return Array.from({ length: SLOTS }, (_, i) => {
    const bytes = memory.subarray(i * MAX_DATAGRAM_BYTES, (i + 1) * MAX_DATAGRAM_BYTES);
    return { bytes, length: 0, sequence: NONE, isWaiting: false, arrivedS: 0.5, ticks: 0, atS: 0.5 };
  });
}

/** Sequence numbers have 16 bits, and wrap. */
function stepsBetween(from: number, to: number): number {
  return ((to - from) << 16) >> 16;
}

/** Lets one peer's packets out once each, in order, and not before their time. */
export class Playout {
  /** The last that was let out, or given up. */
  sequence = NONE;
  private readonly slots = emptySlots();
  private waiting = 0;
  private newest = NONE;
  private newestS = 0.5;
  private lastOld = NONE;
  private followsLoss = false;
  private playedS = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly clock: PeerClock,
    private readonly counts: RtpMidiCounts,
    private readonly play: (packet: Readonly<HeldPacket>, followsLoss: boolean) => void,
  ) {}

  reset(): void {
    for (let i = 0; i < SLOTS; i++) {
      this.slots[i].isWaiting = false;
      this.slots[i].sequence = NONE;
    }
    this.sequence = this.lastOld = NONE;
    this.waiting = 0;
    this.followsLoss = true;
  }

  /** `packet` is what `arrival` holds. */
  add(packet: Readonly<MidiPacket>, arrival: Readonly<Arrival>): void {
    const { sequence } = packet;
    const slot = this.slotOf(sequence);
    if (this.hasRestarted(sequence, arrival)) this.reset();
    if (this.sequence === NONE) this.sequence = this.newest = (sequence - 1) & 0xffff;
    const isOld = stepsBetween(this.sequence, sequence) <= 0;
    const isCopy = slot.sequence === sequence && (isOld || slot.isWaiting);
    const isNewest = !isOld && stepsBetween(this.newest, sequence) > 0;
    this.lastOld = isOld ? sequence : NONE;
    if (!isNewest) (isCopy ? this.counts.duplicated : this.counts.reordered).add();
    if (isOld || isCopy) return;
    this.makeRoomFor(sequence);
    if (isNewest) {
      this.newest = sequence;
      this.newestS = arrival.atS;
    }
    this.hold(slot, packet, arrival);
  }

  /** Plays what is due. Each packet keeps its date, so this needs no turn at an exact instant. */
  service(moment: Readonly<{ nowS: number }>): void {
    while (this.waiting > 0) {
      const next = this.waitingAfter(this.sequence);
      const awaitsAnother = stepsBetween(this.sequence, next.sequence) > 1 && moment.nowS - next.arrivedS < REORDER_S;
      if (next.atS > moment.nowS || awaitsAnother) return;
      this.release(next);
    }
  }

  private hasRestarted(sequence: number, arrival: Readonly<Arrival>): boolean {
    const runsOn = this.lastOld !== NONE && stepsBetween(this.lastOld, sequence) === 1;
    return runsOn && stepsBetween(this.sequence, sequence) <= 0 && arrival.atS - this.newestS > RESTART_S;
  }

  private makeRoomFor(sequence: number): void {
    while (stepsBetween(this.sequence, sequence) > SLOTS) {
      if (this.waiting > 0) this.release(this.waitingAfter(this.sequence));
      else this.skipTo(sequence);
    }
  }

  private hold(slot: HeldPacket, packet: Readonly<MidiPacket>, arrival: Readonly<Arrival>): void {
    for (let i = 0; i < packet.end; i++) slot.bytes[i] = arrival.bytes[i];
    slot.length = packet.end;
    slot.sequence = packet.sequence;
    slot.ticks = (packet.ticks + packet.lastOffset) | 0;
    slot.atS = slot.arrivedS = arrival.atS;
    if (packet.count > 0) this.clock.date(slot);
    // However late it came, it was sent before the packet that overtook it.
    if (slot.sequence !== this.newest) slot.atS = Math.min(slot.atS, this.waitingAfter(slot.sequence).atS);
    slot.isWaiting = true;
    this.waiting++;
    this.counts.received.add();
  }

  private release(slot: HeldPacket): void {
    this.skipTo(slot.sequence);
    this.sequence = slot.sequence;
    slot.isWaiting = false;
    this.waiting--;
    this.playedS = slot.atS = Math.max(slot.atS, this.playedS);
    this.play(slot, this.followsLoss);
    this.followsLoss = false;
  }

  /** Gives up those before `sequence`. */
  private skipTo(sequence: number): void {
    const lost = stepsBetween(this.sequence, sequence) - 1;
    if (lost === 0) return;
    this.counts.lost.add(lost);
    this.followsLoss = true;
    this.sequence = (sequence - 1) & 0xffff;
  }

  /** There must be one. */
  private waitingAfter(sequence: number): HeldPacket {
    let next = sequence + 1;
    while (!this.slotOf(next).isWaiting) next++;
    return this.slotOf(next);
  }

  private slotOf(sequence: number): HeldPacket {
    return this.slots[sequence & (SLOTS - 1)];
  }
}
