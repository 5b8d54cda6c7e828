import { type NetworkSummary, roundTripTitle, summariseNetwork } from '../../network-summary.js';
import type { ListPage, Row } from '../page.js';
import type { Screen, ScreenContext } from './screen.js';

function rowsOf({ state, tone, problem, facts, peers = [], counts }: NetworkSummary): Row[] {
  return [
    { label: 'State', value: state, tone, detail: problem ?? undefined },
    ...peers.map((peer) => ({
      label: peer.name || peer.address,
      value: peer.state === 'connected' ? roundTripTitle(peer) : peer.state,
    })),
    ...facts.map(([label, value]) => ({ label, value })),
    ...counts.filter(([, count]) => count > 0).map(([label, count]) => ({ label, value: `${count}` })),
  ];
}

/** The encoder scrolls through each protocol's rows, and on to the next protocol. */
function pagesOf({ steady }: ScreenContext): ListPage[] {
  return summariseNetwork(steady).flatMap((summary, index, all) => {
    const rows = rowsOf(summary);
    const note = all.length > 1 ? `${index + 1} / ${all.length}` : undefined;
    return rows.map((_, first) => ({ kind: 'list', title: summary.title, note, rows, first }) as const);
  });
}

export const PROTOCOLS_SCREEN: Screen = {
  offered: ({ steady }) => summariseNetwork(steady).length > 0,
  positions: (context) => pagesOf(context).length,
  page: (context, position) => pagesOf(context)[position] ?? { kind: 'list', title: 'Protocols', rows: [] },
};
