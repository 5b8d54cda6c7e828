import { MidiInput } from '../midi/midi-input.js';
import type { Place } from '../network/address.js';
import type { Arrival } from '../network/packets.js';
import { MAX_DATAGRAM_BYTES } from '../network/packets.js';
import { RateLimit } from '../network/rate-limit.js';
import type { Observation } from '../sync/observation.js';
import type { RtpMidiCounts } from './counts.js';
import type { MidiPacket } from './midi-packet.js';
import { PeerClock } from './peer-clock.js';
import { MAX_NAME_BYTES, TICKS_PER_S } from './session-packet.js';

/** A packet this far behind is from a peer that has begun to count anew. */
const MAX_MISORDER = 100;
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
  readonly clock = new PeerClock();
  readonly input: MidiInput;
  /** The last sequence number that came, the last that was acknowledged, and the next to send. */
  sequenceIn = -1;
  sequenceAcknowledged = -1;
  sequenceOut = 0;
  /** It has yet to be told where the output is, and then waits for the start of a sequence. */
  needsFullFrame = true;
  awaitsSequence = true;

  private readonly limit = new RateLimit(2000, 500);
  private readonly last = { ticks: 0, atS: 0.5 };
  private readonly command = { bytes: new Uint8Array(MAX_DATAGRAM_BYTES), length: 0, atS: 0.5 };

  constructor(
    private readonly counts: RtpMidiCounts,
    observe: (observation: Readonly<Observation>, from: Peer) => void,
  ) {
    this.input = new MidiInput('mtc-rtp', (observation) => observe(observation, this));
  }

  connect(): void {
    this.state = 'connected';
    this.sequenceIn = this.sequenceAcknowledged = -1;
    this.needsFullFrame = true;
    this.clock.reset();
    this.input.reset();
  }

  receive(packet: Readonly<MidiPacket>, arrival: Readonly<Arrival>): void {
    const { counts } = this;
    const step = this.sequenceIn < 0 ? 1 : ((packet.sequence - this.sequenceIn) << 16) >> 16;
    if (step === 0) counts.duplicated.add();
    else if (step < 0 && step > -MAX_MISORDER) counts.reordered.add();
    else if (!this.limit.allows(arrival)) counts.flooding.add();
    else {
      counts.received.add();
      if (step > 1) counts.lost.add(step - 1);
      // The journal cannot bring back a quarter-frame, so a gap costs the sequence that it falls in.
      if (step !== 1) this.input.reset();
      this.sequenceIn = packet.sequence;
      if (packet.count > 0) this.play(packet, arrival);
    }
  }

  private play(packet: Readonly<MidiPacket>, arrival: Readonly<Arrival>): void {
    const { last, command } = this;
    const lastOffset = packet.offsets[packet.count - 1];
    last.ticks = (packet.ticks + lastOffset) | 0;
    last.atS = arrival.atS;
    this.clock.date(last);
    for (let i = 0, at = 0; i < packet.count; i++) {
      command.length = 0;
      while (at < packet.ends[i]) command.bytes[command.length++] = packet.midi[at++];
      command.atS = last.atS - Math.min(MAX_SPAN_S, Math.abs(lastOffset - packet.offsets[i]) / TICKS_PER_S);
      this.input.write(command);
    }
  }
}
