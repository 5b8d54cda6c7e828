import { LINK_TIMES } from '../../engine/link/limits.js';
import type { FollowedHost } from '../../engine/link/report.js';
import type { RosterEntry } from '../../engine/link/status.js';
import { ANY_ADDRESS, formatPlace, isLoopback, type Place } from '../../engine/network/address.js';
import { BackOff } from './back-off.js';
import { BrokerConnection } from './broker-connection.js';
import { newId } from './identity.js';
import { type LinkKeys, seal, unseal } from './keys.js';
import { type HostNote, readHostNote, readShow, topicRoot, writeNote } from './messages.js';
import { makeTicket } from './ticket.js';

/** Between heartbeats that have had no answer. */
const UNANSWERED_S = 1;
/** After an outage TCP may sit in its own back-off for longer still, so a connection this quiet is replaced. */
const MAX_UNANSWERED = 5;
/** Time turns to a standby whenever the host is a moment late. Changing brokers costs a login and the whole show. */
const STAY_S = 3;

export interface Identity extends Pick<RosterEntry, 'name' | 'role' | 'version'> {
  /** Where a standby serves. */
  readonly listen?: Readonly<Place>;
}

export interface MemberHooks {
  onShow(document: unknown): void;
  onDrop(): void;
}

export function microseconds(seconds: number): number {
  return Math.round(seconds * 1e6);
}

/** A client's place on the broker of whichever host it takes its time from. */
export class Membership {
  /** The newest from this host. */
  note: HostNote | null = null;
  problem: string | null = null;

  private readonly id = newId();
  private readonly backOff = new BackOff();
  private connection: BrokerConnection | null = null;
  private connectionId = '';
  private root = '';
  /** When time last came from the host of that root. */
  private followedS = -Infinity;
  private revision = 0;
  private beatS = -Infinity;
  private isAnswered = false;

  constructor(
    private readonly keys: LinkKeys,
    private readonly identity: Identity,
    private readonly hooks: MemberHooks,
  ) {}

  tend(followed: FollowedHost, nowS: number): void {
    const root = topicRoot(this.keys.group, followed.session);
    if (root !== this.root && this.awaitsHost(followed, nowS)) return;
    if (root !== this.root) this.changeHost(root);
    this.followedS = nowS;
    const { connection } = this;
    if (connection && connection.unanswered > MAX_UNANSWERED) this.close();
    if (connection?.state === 'open') {
      if (nowS - this.beatS >= (this.isAnswered ? LINK_TIMES.heartbeatS : UNANSWERED_S)) this.beat(followed, nowS);
    } else if (connection?.state !== 'opening' && followed.isAlive && this.backOff.allows(nowS)) {
      this.connect(followed, nowS);
    }
  }

  close(): void {
    void this.connection?.close();
  }

  private awaitsHost({ standing }: FollowedHost, nowS: number): boolean {
    const isConnected = this.connection !== null && this.connection.state !== 'closed';
    return standing !== 'host' && isConnected && nowS - this.followedS < STAY_S;
  }

  private changeHost(root: string): void {
    this.close();
    this.root = root;
    this.revision = 0;
    this.connection = this.note = this.problem = null;
    this.backOff.reset();
  }

  private connect(followed: FollowedHost, nowS: number): void {
    const { keys, root } = this;
    const broker = brokerOf(followed);
    const reason = this.connection?.problem;
    if (reason) this.problem = `No show: the broker at ${formatPlace(broker)} cannot be used (${reason})`;
    const clientId = newId();
    const topic = `${root}/host`;
    const will = { topic, payload: seal(keys, topic, writeNote({ id: this.id, connection: clientId, gone: true })) };
    const ticket = followed.broker ? {} : makeTicket(keys, followed.session, clientId, nowS + followed.clockOffsetS);
    const filters = [`${root}/all/+`, `${root}/${clientId}/+`];
    this.connectionId = clientId;
    this.beatS = -Infinity;
    this.connection = new BrokerConnection(broker, { clientId, will, ...ticket }, filters, (from, payload) => {
      if (!from.startsWith(this.root) || !this.hear(from, payload)) this.hooks.onDrop();
    });
  }

  private beat(followed: FollowedHost, nowS: number): void {
    const { name, role, version, listen } = this.identity;
    const local = this.connection?.localAddress ?? '';
    const standbyAt = listen && (listen.address === ANY_ADDRESS ? `${local}:${listen.port}` : formatPlace(listen));
    const heartbeat = writeNote({
      id: this.id,
      connection: this.connectionId,
      sentS: nowS + followed.clockOffsetS,
      revision: this.revision,
      name,
      role,
      version,
      address: standbyAt ?? local,
      offsetUs: microseconds(followed.errorS),
      roundTripUs: microseconds(followed.roundTripS),
    });
    const topic = `${this.root}/host`;
    this.beatS = nowS;
    this.isAnswered = false;
    this.connection?.publish(topic, seal(this.keys, topic, heartbeat));
  }

  /** Returns whether the message was of use. */
  private hear(topic: string, payload: Buffer): boolean {
    const plain = unseal(this.keys, topic, payload);
    if (!plain) return false;
    if (topic.endsWith('/show')) {
      const show = readShow(plain, this.revision);
      if (!show) return false;
      this.revision = show.revision;
      this.hooks.onShow(show.document);
      return true;
    }
    const note = readHostNote(plain);
    if (!note || note.sentS <= (this.note?.sentS ?? -Infinity)) return false;
    this.note = note;
    this.problem = null;
    this.isAnswered ||= topic.includes(this.connectionId);
    this.backOff.reset();
    return true;
  }
}

/** A broker that the host reaches on loopback is on the host's machine. */
function brokerOf({ host, broker }: FollowedHost): Place {
  return broker && isLoopback(broker.address) ? { address: host.address, port: broker.port } : (broker ?? host);
}
