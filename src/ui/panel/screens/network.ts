import { networkInterfaces } from 'node:os';
import type { Page } from '../page.js';
import type { Screen, ScreenContext } from './screen.js';

const ANY_ADDRESS = ['0.0.0.0', '[::]'];
const LOOPBACK = /^(127\.|localhost\b|\[::1\])/;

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

/** Where the console can be reached, or why it cannot. */
function placesOf(context: ScreenContext): string[] {
  const url = context.consoleUrl?.();
  if (!url) return ['The console is off'];
  const { hostname, port } = new URL(url);
  const hosts = ANY_ADDRESS.includes(hostname) ? ownAddresses(context) : [hostname];
  return hosts.length > 0 ? hosts.map((host) => (port ? `${host}:${port}` : host)) : ['No network address'];
}

export const NETWORK_SCREEN: Screen = {
  secret: true,
  positions: (context) => placesOf(context).length,
  page(context, position): Page {
    const places = placesOf(context);
    const local = LOOPBACK.test(places[0]);
    const count = places.length > 1 ? `${position + 1} / ${places.length}` : '';
    return {
      kind: 'entry',
      title: 'Network',
      note: local ? 'local only' : count,
      cells: [...`PIN ${context.box.settings.pin}`],
      hint: places[position],
      help: local
        ? 'Only this machine can open the console. For other devices, set Listen on to 0.0.0.0 in the Web menu.'
        : 'Open this address in a browser, and give the PIN to make changes.',
    };
  },
};
