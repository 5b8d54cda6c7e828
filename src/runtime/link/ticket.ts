// MQTT has no challenge of its own. A client proves itself with the host's session and clock, learnt over UDP.
import { createHmac, timingSafeEqual } from 'node:crypto';
import type { LinkKeys } from './keys.js';

const VALID_S = 10;

export interface Ticket {
  readonly clientId: string;
  readonly username: string;
  readonly password: string;
}

export function makeTicket(keys: LinkKeys, session: number, clientId: string, hostS: number): Ticket {
  const username = String(Math.round(hostS));
  const password = createHmac('sha256', keys.ticket).update(`${session} ${clientId} ${username}`).digest('hex');
  return { clientId, username, password };
}

/** Takes each ticket once, and only while it is fresh. */
export class TicketGate {
  /** When each was taken, oldest first. */
  private readonly taken = new Map<string, number>();

  constructor(private readonly keys: LinkKeys) {}

  admits({ clientId, username, password }: Ticket, session: number, nowS: number): boolean {
    for (const [id, takenS] of this.taken) {
      if (nowS - takenS <= 2 * VALID_S + 1) break;
      this.taken.delete(id);
    }
    const isFresh = Math.abs(Number(username) - nowS) < VALID_S && !this.taken.has(clientId);
    const expected = Buffer.from(makeTicket(this.keys, session, clientId, Number(username)).password);
    const offered = Buffer.from(password);
    if (!isFresh || offered.length !== expected.length || !timingSafeEqual(offered, expected)) return false;
    this.taken.set(clientId, nowS);
    return true;
  }
}
