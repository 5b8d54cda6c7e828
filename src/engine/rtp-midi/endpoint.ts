import { copyPlace, isSamePlace, type Place } from '../network/address.js';
import type { Arrival, PacketWriter } from '../network/packets.js';
import { RateLimit } from '../network/rate-limit.js';
import { SenderLock } from '../network/sender-lock.js';
import { isListed, parseSenders } from '../network/senders.js';
import { type TallySource, talliesOf } from '../network/tallies.js';
import type { Settings } from '../settings/schema.js';
import type { Observation, ObservationSink } from '../sync/observation.js';
import type { TimedSender, WireMoment } from '../wire/timed-sender.js';
import { RTP_MIDI_COUNTS, type RtpMidiCounts } from './counts.js';
import { Courier, type PortName } from './courier.js';
import { MidiPacket } from './midi-packet.js';
import { SessionOutput } from './output.js';
import { Peer } from './peer.js';
import { Session } from './session.js';
import { isSessionPacket } from './session-packet.js';

const MAX_GUESTS = 16;

/** What takes a look-up or a system call to find out. */
export interface RtpMidiSurroundings {
  /** UTF-8. */
  readonly name: readonly number[];
  readonly target: Readonly<Place> | null;
}

export interface RtpMidiWiring extends Readonly<Record<PortName, PacketWriter>> {
  /** Random, and new at each start. */
  readonly ssrc: number;
  /** MIDI clock and cues. */
  readonly senders: readonly TimedSender[];
  readonly observe: ObservationSink;
  readonly counter: TallySource;
  /** Whether the box is following its RTP-MIDI input. */
  isFollowed(): boolean;
}

/** The box as one participant in RTP-MIDI: every peer gets its MIDI, and one peer's timecode is read. */
export class RtpMidiEndpoint {
  dueS = Number.POSITIVE_INFINITY;
  readonly lock = new SenderLock(false);
  readonly session: Session;
  private readonly counts: RtpMidiCounts;
  private readonly courier: Courier;
  private readonly output: SessionOutput;
  private readonly packet = new MidiPacket();
  private readonly claim = { address: 0, port: 0, atS: 0.5, frame: 0 };
  private readonly observationLimit = new RateLimit(1000, 100);
  private holder: Peer | null = null;

  constructor(private readonly wiring: RtpMidiWiring) {
    this.counts = talliesOf(wiring.counter, 'rtpmidi', RTP_MIDI_COUNTS);
    this.courier = new Courier(wiring.ssrc, wiring, this.counts);
    const observe = (observation: Readonly<Observation>, from: Peer): void => this.observe(observation, from);
    const peers = Array.from({ length: 1 + MAX_GUESTS }, () => new Peer(this.counts, observe));
    this.session = new Session(peers, this.courier, this.counts);
    this.output = new SessionOutput(peers, this.courier, wiring.senders);
  }

  configure(settings: Settings): void {
    const { session } = this;
    session.guests = settings['rtpmidi.listen'] === 'off' ? [] : parseSenders(settings['rtpmidi.senders']);
    this.output.configure(settings);
    for (const peer of session.peers) {
      peer.input.configure(settings);
      if (peer !== session.inviter.peer && !isListed(peer.control.address, session.guests)) session.sayGoodbye(peer);
    }
  }

  settleIn({ name, target }: RtpMidiSurroundings): void {
    const { inviter } = this.session;
    this.courier.name = Uint8Array.from(name);
    if (target && inviter.target ? isSamePlace(target, inviter.target) : target === inviter.target) return;
    this.session.sayGoodbye(inviter.peer);
    inviter.aimAt(target);
  }

  service(moment: Readonly<WireMoment>): void {
    const { holder, output, session } = this;
    this.courier.nowS = moment.nowS;
    const leads =
      holder?.state === 'connected' && isSamePlace(holder.control, this.lock.holder) && this.wiring.isFollowed();
    output.leader = leads ? holder : null;
    output.service(moment);
    session.service();
    this.dueS = Math.min(output.dueS, session.dueS);
  }

  receive(arrival: Readonly<Arrival>, port: PortName): void {
    const { bytes, length } = arrival;
    this.courier.nowS = Math.max(this.courier.nowS, arrival.atS);
    if (arrival.truncated) this.counts.oversized.add();
    else if (isSessionPacket(bytes, length)) this.session.receive(arrival, port);
    else if (port === 'control' || !this.packet.read(bytes, length)) this.counts.malformed.add();
    else {
      const peer = this.session.hear(this.packet.ssrc, arrival);
      if (peer?.state !== 'connected') return;
      peer.receive(this.packet, arrival);
      peer.playout.service(this.courier);
    }
  }

  close(): void {
    for (const peer of this.session.peers) this.session.sayGoodbye(peer);
  }

  private observe(observation: Readonly<Observation>, from: Peer): void {
    const { claim } = this;
    copyPlace(from.control, claim);
    claim.atS = this.courier.nowS;
    claim.frame = observation.frame;
    if (this.lock.judge(claim) === 'rival') this.counts.otherSender.add();
    else if (!this.observationLimit.allows(claim)) this.counts.flooding.add();
    else {
      this.holder = from;
      this.wiring.observe(observation);
    }
  }
}
