import type { LoggedEvent } from '../../box.js';
import { SYMBOLS } from '../draw/glyphs.js';
import type { Page, Row } from '../page.js';
import type { Screen, ScreenContext } from './screen.js';

const MAX_EVENTS = 50;

const SEVERITIES = {
  info: { symbol: '', tone: 'dim' },
  warning: { symbol: SYMBOLS.warning, tone: 'caution' },
  error: { symbol: SYMBOLS.lost, tone: 'bad' },
} as const;

function newestFirst({ box }: ScreenContext): LoggedEvent[] {
  return box.events().slice(-MAX_EVENTS).reverse();
}

function eventRow({ time, severity, timecode, message }: LoggedEvent): Row {
  const { symbol, tone } = SEVERITIES[severity];
  const localTime = new Date(time).toTimeString().slice(0, 8);
  return { label: `${symbol} ${localTime}`.trim(), value: timecode ?? '', tone, detail: message };
}

export const EVENTS_SCREEN: Screen = {
  name: 'events',
  positions: (context) => newestFirst(context).length,
  page(context, first): Page {
    const rows = newestFirst(context).map(eventRow);
    if (rows.length === 0) return { kind: 'list', title: 'Events', rows: [{ label: 'Nothing yet', tone: 'dim' }] };
    return { kind: 'list', title: 'Events', note: `${first + 1} / ${rows.length}`, rows, first };
  },
};
