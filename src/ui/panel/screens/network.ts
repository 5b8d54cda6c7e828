import { networkInterfaces } from 'node:os';
import type { Row } from '../page.js';
import type { Screen, ScreenContext } from './screen.js';

const ANY_ADDRESS = ['0.0.0.0', '[::]'];
const LOOPBACK = /^(127\.|localhost$|\[::1\]$)/;

let lastLook: { readonly steady: unknown; readonly addresses: string[] } | null = null;

/** Asked of the system only when the steady status is renewed. */
function ownAddresses({ steady }: ScreenContext): string[] {
  if (lastLook?.steady !== steady) {
    const all = Object.values(networkInterfaces()).flatMap((addresses) => addresses ?? []);
    const reachable = all.filter(({ family, internal }) => family === 'IPv4' && !internal);
    lastLook = { steady, addresses: reachable.map(({ address }) => address) };
  }
  return lastLook.addresses;
}

function addressRows(context: ScreenContext): Row[] {
  const url = context.consoleUrl?.();
  if (!url) return [{ label: 'The console is off', tone: 'dim' }];
  const { hostname, port } = new URL(url);
  const hosts = ANY_ADDRESS.includes(hostname) ? ownAddresses(context) : [hostname];
  if (hosts.length === 0) return [{ label: 'No network address', tone: 'caution' }];
  const rows = hosts.map((host): Row => ({ label: port ? `${host}:${port}` : host, tone: 'accent' }));
  if (!LOOPBACK.test(hostname)) return rows;
  return [{ ...rows[0], detail: 'This box only. For other devices, set web.host to 0.0.0.0.' }];
}

function networkRows(context: ScreenContext): Row[] {
  const { pin } = context.box.settings;
  const pinRow = pin.length > 12 ? { label: 'PIN', detail: pin } : { label: 'PIN', value: pin };
  return [pinRow, ...addressRows(context)];
}

export const NETWORK_SCREEN: Screen = {
  name: 'network',
  secret: true,
  positions: (context) => networkRows(context).length,
  page: (context, first) => ({ kind: 'list', title: 'Network', rows: networkRows(context), first }),
};
