import { InputError, quote } from '../../../engine/errors.js';
import type { LoggedEvent } from '../../box.js';
import { type ApiModule, download, type WebContext } from '../api.js';
import { listOf, NUMBER, objectOf, oneOf, orNull, TEXT } from '../schemas.js';

const COLUMNS = ['id', 'time', 'timecode', 'severity', 'kind', 'input', 'message'] as const;

const EVENT = objectOf({
  id: NUMBER,
  time: { ...TEXT, format: 'date-time' },
  timecode: orNull(TEXT),
  severity: oneOf(['info', 'warning', 'error']),
  kind: TEXT,
  input: orNull(TEXT),
  message: TEXT,
});

async function csvOf(events: readonly LoggedEvent[]): Promise<string> {
  const { BYTE_ORDER_MARK, formatCsv } = await import('../../../media/text/csv.js');
  return BYTE_ORDER_MARK + formatCsv([COLUMNS, ...events.map((event) => COLUMNS.map((column) => event[column]))]);
}

function idOf(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InputError(`after: ${quote(text)} is not an event's id`);
}

export function eventsModule({ box }: WebContext): ApiModule {
  let lastSentId = 0;
  function unsent(): readonly LoggedEvent[] | undefined {
    const events = box.events(lastSentId);
    lastSentId = events.at(-1)?.id ?? lastSentId;
    return events.length > 0 ? events : undefined;
  }
  return {
    routes: [
      {
        method: 'GET',
        path: '/api/events',
        summary: 'The event log, oldest first.',
        query: { after: 'Only the events after this id.' },
        gives: { schema: listOf(EVENT) },
        handle: ({ query }) => box.events(idOf(query.get('after') ?? '0')),
      },
      {
        method: 'GET',
        path: '/api/events.csv',
        summary: 'The event log for a spreadsheet.',
        gives: { type: 'text/csv' },
        handle: async () => download('timekeeper-events.csv', 'text/csv; charset=utf-8', await csvOf(box.events())),
      },
    ],
    topics: [
      {
        name: 'events',
        summary: 'The last 1000 events, then lists of new ones. An id that comes twice is the same event.',
        everyMs: 200,
        opening: () => box.events().slice(-1000),
        read: () => unsent()?.slice(-1000),
      },
    ],
  };
}
