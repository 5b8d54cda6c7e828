import type { Datagram } from '../network/packets.js';
import type { Observation } from '../sync/observation.js';
import { LinkClient } from './client.js';
import { Courier, type Surroundings } from './courier.js';
import { Feed } from './feed.js';
import { LinkHost } from './host.js';
import { LINK_TIMES } from './limits.js';
import type { LinkMoment } from './moment.js';
import { Supply } from './supply.js';

export type LinkRole = 'host' | 'client' | 'standby';

/** One box's whole part in the link's time. A standby is both a client and a host, on one socket. */
export class Station {
  readonly host: LinkHost | null;
  readonly client: LinkClient | null;
  readonly supply = new Supply();
  readonly feed: Feed;
  dueS = Infinity;

  private readonly courier: Courier;
  /** Whether the feed's line came from a host, and the supplier that it goes back to. */
  private isFedByHost = false;
  private origin = 0;

  constructor(role: LinkRole, key: Uint8Array, surroundings: Surroundings, observe: (seen: Observation) => void) {
    this.courier = new Courier(key, surroundings);
    this.host = role === 'client' ? null : new LinkHost(this.courier);
    this.client = role === 'host' ? null : new LinkClient(this.courier, role === 'standby');
    this.feed = new Feed(observe);
  }

  /** Follow it with a turn. */
  receive(arrival: Readonly<Datagram>, moment: Readonly<LinkMoment>): void {
    const { host, client } = this;
    const packet = this.courier.open(arrival);
    if (!packet) return;
    if (client && (packet.kind === 'challenge' || packet.kind === 'time')) client.take(packet, arrival);
    else if (host && packet.kind === 'greeting') host.greet(packet, arrival);
    else if (!host || packet.kind !== 'question') this.courier.drop('stale');
    else if (host.answer(packet, arrival, moment) && !client?.isFollowing && this.supply.accepts(packet, arrival)) {
      this.feed.offer(packet.timeline);
      this.origin = packet.origin;
      this.isFedByHost = false;
    }
  }

  turn(moment: Readonly<LinkMoment>): void {
    const { host, client, feed } = this;
    this.dueS = Infinity;
    if (client) this.follow(client, moment);
    if (client && host) this.standBy(client, host, moment);
    if (host) {
      host.time.origin = moment.followsLink ? this.origin : 0;
      host.turn(moment);
      this.dueS = Math.min(this.dueS, host.dueS);
    }
    feed.turn(moment);
    this.dueS = Math.min(this.dueS, feed.dueS);
  }

  private follow(client: LinkClient, moment: Readonly<LinkMoment>): void {
    client.turn(moment);
    this.dueS = client.dueS;
    const { followed, hasNews } = client;
    client.hasNews = false;
    if (!followed || !hasNews || !client.isFollowing) return;
    // A supplier that took its own time back would keep a loop running after the real source had stopped.
    if (client.supplyAs !== 0 && followed.origin === client.supplyAs) return;
    this.feed.offer(followed.timeline);
    this.origin = followed.origin;
    this.isFedByHost = true;
  }

  /** A standby with no source of its own carries the host's last line on, past the end of its freewheel. */
  private standBy(client: LinkClient, host: LinkHost, moment: Readonly<LinkMoment>): void {
    const { feed } = this;
    const acts = !client.isFollowing;
    host.time.standing = acts ? 'acting' : 'standby';
    client.runsAlone = acts && moment.timeline.motion === 'running';
    if (acts && !moment.followsLink) this.isFedByHost = false;
    if (acts && this.isFedByHost && moment.nowS - feed.observedS > LINK_TIMES.askS) feed.offer(feed.line);
  }
}
