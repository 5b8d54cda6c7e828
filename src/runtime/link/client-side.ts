import type { StationReport } from '../../engine/link/report.js';
import type { LinkStatus } from '../../engine/link/status.js';
import { formatPlace, type Place } from '../../engine/network/address.js';
import { HostList } from './host-list.js';
import type { LinkKeys } from './keys.js';
import { type Identity, type MemberHooks, Membership, microseconds } from './membership.js';

/** How long a client looks for its first host before that is worth a warning. */
const GRACE_S = 3;

export interface ClientHooks extends MemberHooks {
  onHosts(hosts: Place[]): void;
}

export type ClientStatus = Pick<LinkStatus, 'state' | 'host' | 'clients' | 'standbys' | 'warnings'>;

/** A client's share of the link beside time, for a box and for a program alike. */
export class ClientSide {
  private readonly hosts: HostList;
  private readonly membership: Membership;
  private startS = Infinity;

  /** With no `addresses`, hosts are looked for. */
  constructor(
    private readonly keys: LinkKeys,
    addresses: readonly string[],
    identity: Identity,
    hooks: ClientHooks,
  ) {
    this.hosts = new HostList(addresses, hooks.onHosts);
    this.membership = new Membership(keys, identity, hooks);
  }

  start(): Promise<void> {
    return this.hosts.start(this.keys.group);
  }

  /** Call it several times a second. */
  tend(report: StationReport, nowS: number): ClientStatus {
    const { followed } = report;
    const { membership } = this;
    this.startS = Math.min(this.startS, nowS);
    if (followed) membership.tend(followed, nowS);
    // A standby that has taken over knows of no others, and the host is still looked for.
    const hasHost = followed?.isAlive === true && followed.standing === 'host';
    this.hosts.tend(hasHost, hasHost ? membership.note?.standbys : undefined, nowS);
    return {
      state: followed ? (followed.isAlive ? 'following' : 'lost') : 'searching',
      host: followed && {
        name: membership.note?.name ?? null,
        address: formatPlace(followed.host),
        isStandby: followed.standing !== 'host',
        offsetUs: microseconds(followed.errorS),
        roundTripUs: microseconds(followed.roundTripS),
      },
      clients: followed?.isAlive ? (membership.note?.clients ?? 0) : 0,
      standbys: report.standbyCount,
      warnings: this.warningsOf(report, nowS).filter((warning) => typeof warning === 'string'),
    };
  }

  stop(): Promise<void> {
    this.membership.close();
    return this.hosts.stop();
  }

  private warningsOf({ followed, rivalHost }: StationReport, nowS: number): unknown[] {
    if (!followed) return [nowS - this.startS > GRACE_S && this.hosts.advice];
    const address = formatPlace(followed.host);
    return [
      !followed.isAlive && `The host at ${address} does not answer`,
      followed.isAlive && followed.standing !== 'host' && `The standby at ${address} has taken over from the host`,
      rivalHost && `Two hosts share this token: ${address} is followed, and ${formatPlace(rivalHost)} is ignored`,
      followed.isAlive && this.membership.problem,
    ];
  }
}
