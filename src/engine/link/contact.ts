import type { Place } from '../network/address.js';
import type { Datagram } from '../network/packets.js';
import { emptyTimeline, type Timeline } from '../sync/timeline.js';
import { type Courier, isAfter, isFresh } from './courier.js';
import { LINK_TIMES } from './limits.js';
import type { LinkMoment } from './moment.js';
import { emptyPacket, type Packet, type Standing } from './packet.js';
import { RemoteClock } from './remote-clock.js';

/** A client's conversation with one host or standby. */
export class Contact {
  /** What the host last said, with the timeline on our clock. */
  readonly timeline: Timeline = emptyTimeline();
  readonly broker: Place = { address: 0, port: 0 };
  standing: Standing = 'host';
  origin = 0;
  hostSession = 0;
  /** When it last gave a time that could be used. */
  toldS = -Infinity;
  readonly clock = new RemoteClock();
  dueS = -Infinity;
  /** The next packet to it. Its owner sets `origin`. */
  readonly question = emptyPacket('greeting');

  private sequence = 0;
  private measuredEchoS = -Infinity;
  /** How long the last answer took, with its wait at the host. */
  private answerS = 0;
  private askS: number = LINK_TIMES.askS;
  private greetS: number = LINK_TIMES.askS;

  constructor(
    readonly host: Readonly<Place>,
    private readonly courier: Courier,
  ) {
    this.question.from = courier.newSession();
  }

  isAlive(moment: Readonly<LinkMoment>): boolean {
    return moment.nowS - this.toldS < LINK_TIMES.takeOverS;
  }

  /** Returns whether the packet gave a time that can be used. */
  take(packet: Readonly<Packet>, arrival: Readonly<Datagram>): boolean {
    const { question, clock } = this;
    const isGreeting = question.kind === 'greeting';
    const isExpected = isGreeting
      ? packet.kind === 'challenge'
      : packet.kind === 'time' && packet.from === this.hostSession && isAfter(packet, this.sequence);
    if (!isExpected || !isFresh(packet, arrival)) {
      this.courier.drop('stale');
      return false;
    }
    if (isGreeting) this.begin(packet);
    this.sequence = packet.sequence;
    question.echoS = packet.sentS;
    question.echoHeardS = arrival.monotonicS;
    const isAnswer = packet.echoS > this.measuredEchoS;
    if (isAnswer) clock.add(packet, arrival);
    this.measuredEchoS = packet.echoS;
    if (isGreeting || !clock.isSettled) return false;
    this.askS = packet.isCrowded ? LINK_TIMES.crowdedAskS : LINK_TIMES.askS;
    if (isAnswer) {
      this.answerS = arrival.monotonicS - packet.echoS;
      this.dueS = question.sentS + this.askS;
    }
    clock.toLocal(packet.timeline, this.timeline);
    this.standing = packet.standing;
    this.origin = packet.origin;
    this.broker.address = packet.broker.address;
    this.broker.port = packet.broker.port;
    this.toldS = arrival.monotonicS;
    return true;
  }

  /** Greets or asks. With `supplies`, the question carries this box's own time. */
  ask(moment: Readonly<LinkMoment>, supplies: boolean): void {
    const { question, clock } = this;
    if (question.kind === 'question' && moment.nowS - question.echoHeardS > LINK_TIMES.forgetS) this.forget();
    if (supplies && question.kind === 'question') clock.toRemote(moment.timeline, question.timeline);
    else {
      question.timeline.motion = 'absent';
      question.timeline.framesPerSecond = 0;
    }
    this.courier.send(question, this.host);
    if (question.kind === 'greeting') {
      // The session is random, so clients that lost their host together do not come back together.
      this.dueS = moment.nowS + this.greetS * (1 - (question.from & 255) / 1024);
      this.greetS = Math.min(2 * this.greetS, LINK_TIMES.maxGreetS);
    } else {
      // Asking again before a busy host has got round to answering would only make it busier.
      const patienceS = Math.min(this.answerS + LINK_TIMES.retryS, this.askS);
      const isLate = moment.nowS - this.toldS > this.askS + patienceS;
      this.dueS = moment.nowS + (isLate ? LINK_TIMES.retryS : patienceS);
    }
  }

  private begin(challenge: Readonly<Packet>): void {
    if (challenge.from !== this.hostSession) this.clock.clear();
    this.hostSession = this.question.to = challenge.from;
    this.question.kind = 'question';
    this.greetS = LINK_TIMES.askS;
    this.dueS = -Infinity;
  }

  private forget(): void {
    this.question.kind = 'greeting';
    this.question.from = this.courier.newSession();
    this.question.to = 0;
  }
}
