import type { Place } from '../network/address.js';
import type { Datagram } from '../network/packets.js';
import { Contact } from './contact.js';
import type { Courier } from './courier.js';
import { LINK_TIMES, MAX_HOSTS } from './limits.js';
import type { LinkMoment } from './moment.js';
import { News } from './news.js';
import type { Packet } from './packet.js';

/** Keeps in touch with every host and standby that it knows of, and follows one of them. */
export class LinkClient {
  /** The one that is followed, or was last. */
  followed: Contact | null = null;
  isFollowing = false;
  /** Whether the followed one has spoken since this was last cleared. */
  hasNews = false;
  /** A second host, which is alive and is not followed. */
  rival: Contact | null = null;
  standbyCount = 0;
  dueS = Infinity;
  /** The tag of this box's name if it offers its time, and otherwise 0. */
  supplyAs = 0;
  /** Set on a standby while it runs the show by itself. */
  runsAlone = false;

  private contacts: Contact[] = [];
  private readonly news = new News();
  /** The host proper that was last followed, and its session then. */
  private home: Contact | null = null;
  private homeSession = 0;

  constructor(
    private readonly courier: Courier,
    private readonly isStandby: boolean,
  ) {}

  /** The followed one stays, whether it is listed or not. */
  setHosts(hosts: readonly Readonly<Place>[]): void {
    const contacts = this.followed ? [this.followed] : [];
    for (const { address, port } of hosts) {
      const isSame = ({ host }: Contact): boolean => host.address === address && host.port === port;
      if (contacts.length === MAX_HOSTS || contacts.some(isSame)) continue;
      contacts.push(this.contacts.find(isSame) ?? new Contact({ address, port }, this.courier));
    }
    this.contacts = contacts;
  }

  take(packet: Readonly<Packet>, arrival: Readonly<Datagram>): void {
    for (let i = 0; i < this.contacts.length; i++) {
      const contact = this.contacts[i];
      if (contact.question.from !== packet.to) continue;
      if (contact.take(packet, arrival) && contact === this.followed) this.hasNews = true;
      return;
    }
    this.courier.drop('stale');
  }

  turn(moment: Readonly<LinkMoment>): void {
    this.choose(moment);
    const supplies = this.supplyAs !== 0 && !moment.followsLink && this.isFollowing;
    const hasChanged = supplies && this.news.isDue(moment);
    this.dueS = supplies ? this.news.dueS : Infinity;
    for (let i = 0; i < this.contacts.length; i++) {
      const contact = this.contacts[i];
      const isFollowed = contact === this.followed;
      contact.question.origin = this.supplyAs;
      if (moment.nowS >= contact.dueS || (hasChanged && isFollowed)) contact.ask(moment, supplies && isFollowed);
      this.dueS = Math.min(this.dueS, contact.dueS);
    }
  }

  private choose(moment: Readonly<LinkMoment>): void {
    const host = this.chooseHost(moment);
    const standby = this.chooseStandby(moment);
    // A host that comes back stopped, as after a reboot, must not stop a show that the standby has kept running.
    const standbyRuns = this.isStandby
      ? this.runsAlone && host?.hostSession !== this.homeSession
      : standby?.standing === 'acting' && standby.timeline.motion === 'running';
    const chosen = host && (host.timeline.motion === 'running' || !standbyRuns) ? host : standby;
    if (chosen && (chosen !== this.followed || !this.isFollowing)) this.hasNews = true;
    this.isFollowing = chosen !== null;
    this.followed = chosen ?? this.followed;
    if (!host || chosen !== host) return;
    this.home = host;
    this.homeSession = host.hostSession;
  }

  private chooseHost(moment: Readonly<LinkMoment>): Contact | null {
    const { home } = this;
    const isFree = !home || moment.nowS - home.toldS > LINK_TIMES.rivalS;
    let chosen = home?.isAlive(moment) && home.standing === 'host' ? home : null;
    this.rival = null;
    for (let i = 0; i < this.contacts.length; i++) {
      const contact = this.contacts[i];
      if (contact.standing !== 'host' || !contact.isAlive(moment)) continue;
      // One host may be reached by two addresses.
      const isKnown = contact.hostSession === (chosen ?? home)?.hostSession;
      if (!chosen && (isFree || isKnown)) chosen = contact;
      else if (!isKnown) this.rival = contact;
    }
    return chosen;
  }

  private chooseStandby(moment: Readonly<LinkMoment>): Contact | null {
    let chosen: Contact | null = null;
    this.standbyCount = 0;
    for (let i = 0; i < this.contacts.length && !this.isStandby; i++) {
      const contact = this.contacts[i];
      if (contact.standing === 'host' || !contact.isAlive(moment)) continue;
      this.standbyCount++;
      if (!chosen || contact === this.followed) chosen = contact;
    }
    return chosen;
  }
}
