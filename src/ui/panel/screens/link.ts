import { type LinkStatus, linkStatusOf, type RosterKeeper } from '../../../engine/link/status.js';
import { figure, signedFigure } from '../../wording.js';
import type { Row } from '../page.js';
import type { Screen, ScreenContext } from './screen.js';

function hostRows({ host, state }: LinkStatus): Row[] {
  if (!host || state === 'hosting') return [];
  const label = host.isStandby ? 'Standby' : 'Host';
  if (state === 'lost') return [{ label, value: 'lost', tone: 'bad' }];
  return [
    { label, value: host.name ?? host.address, tone: host.isStandby ? 'caution' : 'good' },
    { label: 'Offset', value: signedFigure(host.offsetUs, 'µs') },
    { label: 'Round trip', value: figure(host.roundTripUs / 1000, 'ms', 2) },
  ];
}

function rosterRows({ box }: ScreenContext, link: LinkStatus): Row[] {
  if (link.state !== 'hosting') return [];
  const roster = box.service<RosterKeeper>('link')?.roster() ?? [];
  return [
    { label: 'Clients', value: `${link.clients}` },
    ...roster.map(({ name, role, offsetUs, roundTripUs }) => ({
      label: role === 'standby' ? `${name} (standby)` : name,
      detail: `${signedFigure(offsetUs, 'µs')}, trip ${figure(roundTripUs / 1000, 'ms', 2)}`,
    })),
  ];
}

function linkRows(context: ScreenContext): Row[] {
  const link = linkStatusOf(context.steady);
  const faults = context.steady.devices.filter(({ role, state }) => role.startsWith('link') && state === 'missing');
  const problems = [...faults.map(({ problem }) => problem ?? ''), ...(link?.warnings ?? [])];
  const rows: Row[] = [
    ...problems.map((detail): Row => ({ label: 'Warning', tone: 'caution', detail })),
    ...(link ? [...hostRows(link), ...rosterRows(context, link)] : []),
  ];
  return rows.length > 0 ? rows : [{ label: link ? 'Looking for the host' : 'Starting' }];
}

export const LINK_SCREEN: Screen = {
  offered: ({ settings }) => settings['link.role'] !== 'off',
  positions: (context) => linkRows(context).length,
  page: (context, first) => ({
    kind: 'list',
    title: 'Link',
    note: linkStatusOf(context.steady)?.state ?? 'not running',
    rows: linkRows(context),
    first,
  }),
};
