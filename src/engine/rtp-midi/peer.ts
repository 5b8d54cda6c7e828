import { MidiInput } from '../midi/midi-input.js';
import type { Place } from '../network/address.js';
import type { Arrival } from '../network/packets.js';
import { MAX_DATAGRAM_BYTES } from '../network/packets.js';
import { RateLimit } from '../network/rate-limit.js';
import type { Observation } from '../sync/observation.js';
import type { RtpMidiCounts } from './counts.js';
import { MidiPacket } from './midi-packet.js';
import { PeerClock } from './peer-clock.js';
import { type HeldPacket, Playout } from './playout.js';
import { MAX_NAME_BYTES, TICKS_PER_S } from './session-packet.js';

/** Deltas that span more than this are not believed. */
const MAX_SPAN_S = 1;

/** A session is agreed twice: on the control port, which leaves it `half` open, and then on the data port. */
export type PeerState = 'free' | 'half' | 'connected';

/** One seat in the session, and the MIDI that comes from whoever is in it. */
export class Peer {
  state: PeerState = 'free';
  ssrc = 0;
  token = 0;
  readonly control: Place = { address: 0, port: 0 };
  readonly data: Place = { address: 0, port: 0 };
  /** UTF-8, as it was sent. */
  readonly name = new Uint8Array(MAX_NAME_BYTES);
  nameLength = 0;
  heardS = 0.5;
  connectedS = 0.5;
  readonly clock = new PeerClock();
  readonly input: MidiInput;
  readonly playout: Playout;
  /** The last sequence number that was acknowledged, and the next to send. */
  sequenceAcknowledged = -1;
  sequenceOut = 0;
  /** It gets no time until it has been told where the output is, and then waits for the start of a sequence. */
  needsFullFrame = true;
  awaitsSequence = true;

  private readonly limit = new RateLimit(2000, 500);
  private readonly packet = new MidiPacket();
  private readonly command = { bytes: new Uint8Array(MAX_DATAGRAM_BYTES), length: 0, atS: 0.5 };

  constructor(
    private readonly counts: RtpMidiCounts,
    observe: (observation: Readonly<Observation>, from: Peer) => void,
  ) {
    this.input = new MidiInput('mtc-rtp', (observation) => observe(observation, this));
    this.playout = new Playout(this.clock, counts, (held, followsLoss) => this.play(held, followsLoss));
  }

  connect(): void {
    this.state = 'connected';
    this.connectedS = this.heardS;
    this.needsFullFrame = true;
    this.clock.reset();
    this.playout.reset();
    this.sequenceAcknowledged = this.playout.sequence;
  }

  receive(packet: Readonly<MidiPacket>, arrival: Readonly<Arrival>): void {
    if (this.limit.allows(arrival)) this.playout.add(packet, arrival);
    else this.counts.flooding.add();
  }

  private play(held: Readonly<HeldPacket>, followsLoss: boolean): void {
    const { packet, command } = this;
    // The journal cannot bring back a quarter-frame, so a gap costs the sequence that it falls in.
    if (followsLoss) this.input.reset();
    packet.read(held.bytes, held.length);
    for (let i = 0, at = 0; i < packet.count; i++) {
      command.length = 0;
      while (at < packet.ends[i]) command.bytes[command.length++] = packet.midi[at++];
      command.atS = held.atS - Math.min(MAX_SPAN_S, Math.abs(packet.lastOffset - packet.offsets[i]) / TICKS_PER_S);
      this.input.write(command);
    }
  }
}
