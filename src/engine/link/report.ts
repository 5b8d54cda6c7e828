// What a station tells the side of the link that is not in a hurry, as numbers that can lie in shared memory.

import type { Place } from '../network/address.js';
import { LINK_TIMES } from './limits.js';
import type { LinkMoment } from './moment.js';
import { STANDINGS, type Standing } from './packet.js';
import type { Station } from './station.js';
import type { Offer } from './supply.js';

/** The host that a client follows, or last did. */
export interface FollowedHost {
  readonly host: Place;
  readonly session: number;
  readonly standing: Standing;
  readonly isAlive: boolean;
  readonly broker: Place | null;
  /** How far its clock is ahead of ours. */
  readonly clockOffsetS: number;
  readonly errorS: number;
  readonly roundTripS: number;
}

export interface StationReport {
  /** Of this box as a host, or 0. */
  readonly session: number;
  readonly followed: FollowedHost | null;
  readonly rivalHost: Place | null;
  readonly standbyCount: number;
  /** The tags of the names of clients that offer their time now, or 0. */
  readonly supplier: number;
  readonly rivalSupplier: number;
  readonly forbiddenSupplier: number;
}

const AT = {
  session: 0,
  standbyCount: 1,
  supplier: 2,
  rivalSupplier: 3,
  forbiddenSupplier: 4,
  hostSession: 5,
  standing: 6,
  isAlive: 7,
  clockOffsetS: 8,
  errorS: 9,
  roundTripS: 10,
  host: 11,
  broker: 13,
  rivalHost: 15,
} as const;

export const REPORT_SLOTS = AT.rivalHost + 2;

export function writeReport(
  { host, client, supply }: Station,
  moment: Readonly<LinkMoment>,
  slots: Float64Array,
): void {
  slots.fill(0);
  slots[AT.session] = host?.session ?? 0;
  slots[AT.supplier] = originOf(supply.taken, moment);
  slots[AT.rivalSupplier] = originOf(supply.rival, moment);
  slots[AT.forbiddenSupplier] = originOf(supply.forbidden, moment);
  if (!client?.followed) return;
  const { followed, rival } = client;
  slots[AT.standbyCount] = client.standbyCount;
  slots[AT.hostSession] = followed.hostSession;
  slots[AT.standing] = STANDINGS.indexOf(followed.standing);
  slots[AT.isAlive] = client.isFollowing ? 1 : 0;
  slots[AT.clockOffsetS] = followed.clock.offsetS;
  slots[AT.errorS] = followed.clock.errorS;
  slots[AT.roundTripS] = followed.clock.roundTripS;
  writeAddress(followed.host, slots, AT.host);
  writeAddress(followed.broker, slots, AT.broker);
  if (rival) writeAddress(rival.host, slots, AT.rivalHost);
}

export function readReport(slots: Float64Array): StationReport {
  const host = readAddress(slots, AT.host);
  return {
    session: slots[AT.session],
    followed: host && {
      host,
      session: slots[AT.hostSession],
      standing: STANDINGS[slots[AT.standing]],
      isAlive: slots[AT.isAlive] === 1,
      broker: readAddress(slots, AT.broker),
      clockOffsetS: slots[AT.clockOffsetS],
      errorS: slots[AT.errorS],
      roundTripS: slots[AT.roundTripS],
    },
    rivalHost: readAddress(slots, AT.rivalHost),
    standbyCount: slots[AT.standbyCount],
    supplier: slots[AT.supplier],
    rivalSupplier: slots[AT.rivalSupplier],
    forbiddenSupplier: slots[AT.forbiddenSupplier],
  };
}

function originOf(offer: Readonly<Offer>, moment: Readonly<LinkMoment>): number {
  return moment.nowS - offer.heardS < LINK_TIMES.supplyS ? offer.origin : 0;
}

function writeAddress({ address, port }: Readonly<Place>, slots: Float64Array, at: number): void {
  slots[at] = address;
  slots[at + 1] = port;
}

function readAddress(slots: Float64Array, at: number): Place | null {
  return slots[at + 1] === 0 ? null : { address: slots[at], port: slots[at + 1] };
}
