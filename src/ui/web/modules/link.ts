import type { RosterEntry, RosterKeeper } from '../../../engine/link/status.js';
import type { ApiModule, Schema, WebContext } from '../api.js';
import { listOf, NUMBER, objectOf, oneOf, TEXT } from '../schemas.js';

const ENTRY = objectOf({
  name: TEXT,
  role: oneOf(['client', 'standby', 'program']),
  version: TEXT,
  address: TEXT,
  offsetUs: NUMBER,
  roundTripUs: NUMBER,
} satisfies Record<keyof RosterEntry, Schema>);

export function linkModule({ box }: WebContext): ApiModule {
  const roster = (): RosterEntry[] => box.service<RosterKeeper>('link')?.roster() ?? [];
  const summary = 'The clients that have joined this host, by name.';
  return {
    routes: [{ method: 'GET', path: '/api/link/roster', summary, gives: { schema: listOf(ENTRY) }, handle: roster }],
    topics: [{ name: 'roster', summary, everyMs: 1000, read: roster }],
  };
}
