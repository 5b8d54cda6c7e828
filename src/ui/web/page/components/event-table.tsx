import type { JSX } from 'preact';
import type { LoggedEvent } from '../../../box.js';
import { Empty, Table } from './controls.js';

const TONES = { info: 'dim', warning: 'caution', error: 'bad' } as const;
const TIME = new Intl.DateTimeFormat(undefined, {
  month: 'short',
  day: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  hourCycle: 'h23',
});

/** Newest first. */
export function EventTable({ events }: { events: readonly LoggedEvent[] }): JSX.Element {
  if (events.length === 0) return <Empty>No events.</Empty>;
  return (
    <Table label="Events" class="events" columns={['Time', 'Timecode', 'Level', 'Event']}>
      {events.toReversed().map(({ id, time, timecode, severity, message }) => (
        <tr key={id}>
          <td class="quiet">{TIME.format(new Date(time))}</td>
          <td class="mono">{timecode}</td>
          <td>
            <span class={`tag ${TONES[severity]}`}>{severity}</span>
          </td>
          <td class="wide">{message}</td>
        </tr>
      ))}
    </Table>
  );
}
