import { readInt32 } from '../bytes.js';
import { copyPlace, isSamePlace, type Subnet } from '../network/address.js';
import type { Arrival } from '../network/packets.js';
import { RateLimit } from '../network/rate-limit.js';
import { isListed } from '../network/senders.js';
import type { RtpMidiCounts } from './counts.js';
import type { Courier, PortName } from './courier.js';
import { Inviter } from './inviter.js';
import type { Peer } from './peer.js';
import { GREETING, isGreeting, isNotice, readName, SESSION, SYNC } from './session-packet.js';

/** An inviter must synchronise once a minute, so this forgives one lost exchange. */
const SILENCE_S = 130;
const HALF_OPEN_S = 15;
const CHORES_S = 1;

/** Who is in the session: the peer that the box invites, in the first seat, and those that invite the box. */
export class Session {
  dueS = Number.POSITIVE_INFINITY;
  /** Whose invitations are accepted. */
  guests: readonly Subnet[] = [];
  readonly inviter: Inviter;
  private readonly inviteLimit = new RateLimit(50, 50);
  private readonly syncLimit = new RateLimit(200, 100);
  private choresDueS = 0.5;

  constructor(
    readonly peers: readonly Peer[],
    private readonly courier: Courier,
    private readonly counts: RtpMidiCounts,
  ) {
    this.inviter = new Inviter(peers[0], courier);
  }

  /** The peer with this SSRC, if the packet came from its machine. */
  private find(ssrc: number, { address }: Readonly<Arrival>): Peer | null {
    for (let i = 0; i < this.peers.length; i++) {
      const peer = this.peers[i];
      if (peer.state !== 'free' && peer.ssrc === ssrc && peer.control.address === address) return peer;
    }
    return null;
  }

  service(): void {
    for (let i = 0; i < this.peers.length; i++)
      if (this.peers[i].state === 'connected') this.peers[i].playout.service(this.courier);
    this.inviter.service();
    if (this.courier.nowS >= this.choresDueS) this.doChores();
    this.dueS = Math.min(this.inviter.dueS, this.choresDueS);
  }

  receive(arrival: Readonly<Arrival>, port: PortName): void {
    const { bytes, length } = arrival;
    const command = readInt32(bytes, 0);
    if (command === SESSION.sync && length >= SYNC.length && bytes[SYNC.count] <= 2) this.readSync(arrival);
    else if (isNotice(bytes, length)) this.hear(readInt32(bytes, 4), arrival);
    else if (!isGreeting(bytes, length)) this.counts.malformed.add();
    else if (command === SESSION.invite) this.readInvitation(arrival, port);
    else if (command === SESSION.goodbye) this.remove(this.find(readInt32(bytes, GREETING.ssrc), arrival));
    else this.readAnswer(arrival, port);
  }

  sayGoodbye(peer: Peer): void {
    if (peer.state === 'free') return;
    this.courier.greet('control', SESSION.goodbye, peer.token, peer.control);
    // Some peers close each port by itself.
    if (peer.state === 'connected') this.courier.greet('data', SESSION.goodbye, peer.token, peer.data);
    this.remove(peer);
  }

  /** Finds a packet's sender, and notes that it is alive. */
  hear(ssrc: number, arrival: Readonly<Arrival>): Peer | null {
    const peer = this.find(ssrc, arrival);
    if (peer) peer.heardS = arrival.atS;
    else this.counts.stranger.add();
    return peer;
  }

  private remove(peer: Peer | null): void {
    if (peer === this.inviter.peer) this.inviter.startOver();
    else if (peer) peer.state = 'free';
  }

  private doChores(): void {
    const { peers, courier } = this;
    this.choresDueS = courier.nowS + CHORES_S;
    for (let i = 0; i < peers.length; i++) {
      const peer = peers[i];
      if (peer.state === 'connected' && peer.playout.sequence !== peer.sequenceAcknowledged) courier.acknowledge(peer);
      if (courier.nowS - peer.heardS > (peer.state === 'half' ? HALF_OPEN_S : SILENCE_S)) this.sayGoodbye(peer);
    }
  }

  private readSync(arrival: Readonly<Arrival>): void {
    const peer = this.hear(readInt32(arrival.bytes, SYNC.ssrc), arrival);
    const count = arrival.bytes[SYNC.count];
    if (peer?.state !== 'connected') return;
    if (!this.syncLimit.allows(arrival)) this.counts.flooding.add();
    else if (count === 2) peer.clock.learn(arrival.bytes, false, arrival);
    else {
      this.courier.sync(peer, count + 1, arrival.bytes);
      if (count === 1) peer.clock.learn(this.courier.packet, true, arrival);
      if (count === 1 && peer === this.inviter.peer) this.inviter.answered();
    }
  }

  private readInvitation(arrival: Readonly<Arrival>, port: PortName): void {
    if (!this.inviteLimit.allows(arrival)) {
      this.counts.flooding.add();
      return;
    }
    const token = readInt32(arrival.bytes, GREETING.token);
    const ssrc = readInt32(arrival.bytes, GREETING.ssrc);
    const isWelcome = ssrc !== this.courier.ssrc && isListed(arrival.address, this.guests);
    const peer = this.find(ssrc, arrival) ?? (isWelcome && port === 'control' ? this.freeSeat(arrival) : null);
    this.courier.greet(port, peer ? SESSION.accept : SESSION.refuse, token, arrival);
    if (!peer) this.counts.refused.add();
    // Two that invite each other share one session, and a repeated invitation changes nothing.
    if (!peer || peer === this.inviter.peer) return;
    if (port === 'data' || peer.state === 'free' || peer.ssrc !== ssrc || peer.token !== token)
      this.seat(peer, arrival, port);
  }

  /** The seat of a peer that has restarted without a goodbye, or a free one, or one that was never taken up. */
  private freeSeat(arrival: Readonly<Arrival>): Peer | null {
    let best: Peer | null = null;
    for (let i = this.peers.length - 1; i > 0; i--) {
      const peer = this.peers[i];
      if (peer.state !== 'free' && isSamePlace(peer.control, arrival)) return peer;
      const isStaler = peer.state === 'half' && (!best || (best.state === 'half' && peer.heardS < best.heardS));
      if (peer.state === 'free' || isStaler) best = peer;
    }
    return best;
  }

  private readAnswer(arrival: Readonly<Arrival>, port: PortName): void {
    const { inviter } = this;
    const { peer } = inviter;
    const isAwaited = inviter.target !== null && peer.state === (port === 'control' ? 'free' : 'half');
    if (!isAwaited || readInt32(arrival.bytes, GREETING.token) !== peer.token) this.counts.stranger.add();
    else if (readInt32(arrival.bytes, 0) === SESSION.refuse) inviter.refused();
    else {
      const asGuest = this.find(readInt32(arrival.bytes, GREETING.ssrc), arrival);
      if (asGuest && asGuest !== peer) {
        asGuest.state = 'free';
        peer.sequenceOut = asGuest.sequenceOut;
      }
      this.seat(peer, arrival, port);
      inviter.accepted();
    }
  }

  private seat(peer: Peer, arrival: Readonly<Arrival>, port: PortName): void {
    const { bytes, length } = arrival;
    copyPlace(arrival, peer[port]);
    peer.heardS = arrival.atS;
    if (port === 'control') {
      peer.state = 'half';
      peer.ssrc = readInt32(bytes, GREETING.ssrc);
      peer.token = readInt32(bytes, GREETING.token);
      peer.nameLength = readName(bytes, length, peer.name);
    } else if (peer.state === 'half') peer.connect();
  }
}
