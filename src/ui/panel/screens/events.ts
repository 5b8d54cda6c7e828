import type { LoggedEvent } from '../../box.js';
import { SYMBOLS } from '../draw/glyphs.js';
import type { Page, Row } from '../page.js';
import type { Screen, ScreenContext } from './screen.js';

const MAX_EVENTS = 50;
/** Keeps a figure and its unit on one line. */
const NO_BREAK = '\u00a0';

const SEVERITIES = {
  info: { symbol: '', tone: 'dim' },
  warning: { symbol: SYMBOLS.warning, tone: 'caution' },
  error: { symbol: SYMBOLS.lost, tone: 'bad' },
} as const;

function newestFirst({ box }: ScreenContext): LoggedEvent[] {
  return box.events().slice(-MAX_EVENTS).reverse();
}

let zoned: { readonly zone: string; readonly format: Intl.DateTimeFormat } | null = null;

function timeOfDay(time: string, zone: string): string {
  if (zone === 'system') return new Date(time).toTimeString().slice(0, 8);
  if (zoned?.zone !== zone)
    zoned = { zone, format: new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium', timeZone: zone }) };
  return zoned.format.format(new Date(time));
}

function eventRow({ time, severity, timecode, message }: LoggedEvent, zone: string): Row {
  const { symbol, tone } = SEVERITIES[severity];
  return {
    label: `${symbol} ${timeOfDay(time, zone)}`.trim(),
    value: timecode ?? '',
    tone,
    detail: message.replace(/(?<=\d) (?=(m?s|fps)\b)/g, NO_BREAK),
  };
}

export const EVENTS_SCREEN: Screen = {
  positions: (context) => newestFirst(context).length,
  page(context, first): Page {
    const rows = newestFirst(context).map((event) => eventRow(event, context.settings['clock.zone']));
    if (rows.length === 0) return { kind: 'list', title: 'Events', rows: [{ label: 'Nothing yet', tone: 'dim' }] };
    return { kind: 'list', title: 'Events', note: `${first + 1} / ${rows.length}`, rows, first };
  },
};
