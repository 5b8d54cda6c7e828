import type { Place } from '../network/address.js';
import type { Datagram } from '../network/packets.js';
import { copyTimeline } from '../sync/timeline.js';
import { type Courier, isAfter, isFresh } from './courier.js';
import { CROWD, LINK_TIMES, MAX_CLIENTS } from './limits.js';
import type { LinkMoment } from './moment.js';
import { News } from './news.js';
import { emptyPacket, type Packet } from './packet.js';

/** News goes out a few packets at a time, so that no quarter-frame waits behind it. */
const SENDS_PER_TURN = 4;

interface Listener extends Place {
  readonly session: number;
  sequence: number;
  /** Its last question: when it left, by its clock, and when it came, by ours. */
  askedS: number;
  heardS: number;
}

/** Gives the time to whoever proves that they hold the key now. */
export class LinkHost {
  readonly session: number;
  /** What clients are told. Its owner sets `standing`, `origin` and `broker`. */
  readonly time = emptyPacket('time');
  dueS = Infinity;

  private readonly challenge = emptyPacket('challenge');
  private readonly news = new News();
  private readonly listeners: Listener[] = [];
  private readonly bySession = new Map<number, Listener>();
  /** News goes round the listeners from where it last stopped, so that steady news starves none. */
  private nextToTell = 0;
  private leftToTell = 0;
  private sweptS = -Infinity;

  constructor(private readonly courier: Courier) {
    this.session = this.time.from = this.challenge.from = courier.newSession();
  }

  get clientCount(): number {
    return this.listeners.length;
  }

  /** Keeps nothing, and tells nothing but a stamp to echo, so a recorded greeting is of no use. */
  greet(packet: Readonly<Packet>, arrival: Readonly<Datagram>): void {
    const { challenge } = this;
    challenge.to = packet.from;
    challenge.echoS = packet.sentS;
    challenge.echoHeardS = arrival.monotonicS;
    this.courier.send(challenge, arrival);
  }

  /** Returns whether the question was a good one. */
  answer(packet: Readonly<Packet>, arrival: Readonly<Datagram>, moment: Readonly<LinkMoment>): boolean {
    const listener = this.listenerOf(packet, arrival);
    if (!listener) return false;
    listener.address = arrival.address;
    listener.port = arrival.port;
    listener.sequence = packet.sequence;
    listener.askedS = packet.sentS;
    listener.heardS = arrival.monotonicS;
    this.tell(listener, moment);
    return true;
  }

  turn(moment: Readonly<LinkMoment>): void {
    const { listeners } = this;
    if (moment.nowS - this.sweptS > 1) this.sweep(moment);
    if (this.news.isDue(moment)) this.leftToTell = listeners.length;
    for (let sent = 0; sent < SENDS_PER_TURN && this.leftToTell > 0; sent++, this.leftToTell--) {
      this.nextToTell = (this.nextToTell + 1) % listeners.length;
      this.tell(listeners[this.nextToTell], moment);
    }
    this.dueS = this.leftToTell > 0 ? moment.nowS : this.news.dueS;
  }

  private listenerOf(packet: Readonly<Packet>, arrival: Readonly<Datagram>): Listener | null {
    if (packet.to !== this.session || !isFresh(packet, arrival)) return this.courier.drop('stale');
    const known = this.bySession.get(packet.from);
    if (known) return isAfter(packet, known.sequence) ? known : this.courier.drop('stale');
    if (this.listeners.length >= MAX_CLIENTS) return this.courier.drop('refused');
    const listener = { session: packet.from, address: 0, port: 0, sequence: 0, askedS: 0, heardS: 0 };
    this.listeners.push(listener);
    this.bySession.set(listener.session, listener);
    return listener;
  }

  private tell(listener: Readonly<Listener>, moment: Readonly<LinkMoment>): void {
    const { time } = this;
    copyTimeline(moment.timeline, time.timeline);
    time.isCrowded = this.listeners.length > CROWD;
    time.to = listener.session;
    time.echoS = listener.askedS;
    time.echoHeardS = listener.heardS;
    this.courier.send(time, listener);
  }

  private sweep({ nowS }: Readonly<LinkMoment>): void {
    const { listeners } = this;
    let kept = 0;
    for (let i = 0; i < listeners.length; i++) {
      if (nowS - listeners[i].heardS < LINK_TIMES.expireS) listeners[kept++] = listeners[i];
      else this.bySession.delete(listeners[i].session);
    }
    if (this.leftToTell > 0) this.leftToTell = kept;
    listeners.length = kept;
    this.sweptS = nowS;
  }
}
