import { copyPlace, type Place } from '../network/address.js';
import type { Courier } from './courier.js';
import type { Peer } from './peer.js';
import { SESSION } from './session-packet.js';

const RETRY_S = 1;
/** A peer that is away, or said no, is asked less often. */
const SLOW_RETRY_S = 3;
const QUICK_TRIES = 5;
const SYNC_S = 2;
/** The first exchanges come quickly, since some peers take no MIDI before them. */
const QUICK_SYNC_S = 0.25;
const QUICK_SYNCS = 4;
/** This many exchanges in a row without an answer mean that the peer has gone. */
const MAX_UNANSWERED = 6;
const UNANSWERED_RETRY_S = 0.5;

/** Invites one peer, keeps the clocks in step, and invites it again whenever the session ends. */
export class Inviter {
  dueS = Number.POSITIVE_INFINITY;
  wasRefused = false;
  target: Readonly<Place> | null = null;
  private tries = 0;
  private syncs = 0;

  constructor(
    readonly peer: Peer,
    private readonly courier: Courier,
  ) {
    peer.token = courier.ssrc;
  }

  aimAt(target: Readonly<Place> | null): void {
    this.target = target;
    this.wasRefused = false;
    this.startOver(0);
  }

  startOver(waitS = RETRY_S): void {
    const { peer } = this;
    peer.state = 'free';
    peer.token = (peer.token + 1) | 0;
    this.tries = 0;
    this.dueS = this.target ? this.courier.nowS + waitS : Number.POSITIVE_INFINITY;
  }

  refused(): void {
    this.wasRefused = true;
    this.startOver(SLOW_RETRY_S);
  }

  /** The peer said yes, on either port. */
  accepted(): void {
    this.wasRefused = false;
    this.tries = this.syncs = 0;
    this.dueS = this.courier.nowS;
  }

  answered(): void {
    this.tries = 0;
    this.syncs = Math.min(this.syncs + 1, QUICK_SYNCS);
    this.dueS = this.courier.nowS + (this.syncs < QUICK_SYNCS ? QUICK_SYNC_S : SYNC_S);
  }

  service(): void {
    const { peer, courier, target } = this;
    if (!target || courier.nowS < this.dueS) return;
    if (peer.state !== 'free' && this.tries >= MAX_UNANSWERED) {
      courier.greet('control', SESSION.goodbye, peer.token, peer.control);
      this.startOver(0);
    }
    this.tries = Math.min(this.tries + 1, MAX_UNANSWERED);
    if (peer.state === 'connected') {
      courier.sync(peer, 0);
      this.dueS = courier.nowS + UNANSWERED_RETRY_S;
    } else this.invite(target);
  }

  private invite(target: Readonly<Place>): void {
    const { peer, courier } = this;
    if (peer.state === 'free') copyPlace(target, peer.control);
    copyPlace(peer.control, peer.data);
    peer.data.port++;
    const port = peer.state === 'free' ? 'control' : 'data';
    courier.greet(port, SESSION.invite, peer.token, peer[port]);
    this.dueS = courier.nowS + (this.tries <= QUICK_TRIES ? RETRY_S : SLOW_RETRY_S);
  }
}
