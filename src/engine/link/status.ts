// The link as an operator reads it. It is plain JSON, and is `services.link` in `GET /api/status`.
import type { LinkRole } from './station.js';

/** One client, as of its last heartbeat. */
export interface RosterEntry {
  readonly name: string;
  /** `program` is a client made with the library. */
  readonly role: 'client' | 'standby' | 'program';
  readonly version: string;
  readonly address: string;
  /** How far its reckoning of the host's clock is ahead of what its last round trips measured. */
  readonly offsetUs: number;
  readonly roundTripUs: number;
}

interface JoinedHost {
  readonly name: string | null;
  readonly address: string;
  readonly isStandby: boolean;
  readonly offsetUs: number;
  readonly roundTripUs: number;
}

export interface LinkStatus {
  readonly role: LinkRole;
  readonly name: string;
  /** A standby is `following` until it takes over, and then `hosting`. */
  readonly state: 'hosting' | 'searching' | 'following' | 'lost';
  /** Where a host or a standby listens. */
  readonly address: string | null;
  /** The host that is followed, or was last. */
  readonly host: JoinedHost | null;
  /** How many have joined the host. The roster names them. */
  readonly clients: number;
  readonly standbys: number;
  /** The client whose time a host takes. */
  readonly supplier: string | null;
  readonly warnings: readonly string[];
}

/** What the faces can ask of `box.service('link')`. */
export interface RosterKeeper {
  roster(): RosterEntry[];
}

/** Undefined while the link is off, or cannot start. */
export function linkStatusOf(status: {
  readonly services?: Readonly<Record<string, unknown>>;
}): LinkStatus | undefined {
  return status.services?.link as LinkStatus | undefined;
}
