// Keeps other sites' pages away from the box, whether they call it directly or rebind their own name to its address.
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { quote } from '../../engine/errors.js';
import { HttpError } from './api.js';

/** Endings that no public DNS serves, so nobody outside can point them at the box. */
const PRIVATE_ENDING = /\.(local|lan|localdomain|internal|home\.arpa)$/;

function isOwnName(name: string, otherNames: string): boolean {
  if (isIP(name) || name === 'localhost') return true;
  const machine = hostname().toLowerCase();
  if (
    name === machine ||
    otherNames
      .toLowerCase()
      .split(/[\s,]+/)
      .includes(name)
  )
    return true;
  const label = name.replace(PRIVATE_ENDING, '');
  // mDNS adds a number to a name that is taken.
  const shortName = machine.split('.')[0];
  return label === shortName || label.replace(/-\d+$/, '') === shortName || /^timekeeper(-[\w-]+)?$/.test(label);
}

/** Throws a 403 unless the request names this box, and comes from its own page or from no page. */
export function checkSite({ host = '', origin }: IncomingHttpHeaders, otherNames: string): void {
  const authority = host.toLowerCase();
  const [, ipv6, name = ipv6] = /^(?:\[([\da-f:.]+)\]|([\w.-]+?)\.?)(?::\d+)?$/.exec(authority) ?? [];
  if (!name || !isOwnName(name, otherNames))
    throw new HttpError(403, `${quote(host)} is not a name of this box; use its address, or add it to web.names`);
  if (origin !== undefined && origin.toLowerCase().replace(/^https?:\/\//, '') !== authority)
    throw new HttpError(403, `a page from ${quote(origin)} may not use this box`);
}
