import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useEvents } from '../box/live.js';
import { Card, Segmented } from '../components/controls.js';
import { EventTable } from '../components/event-table.js';
import { Icon } from '../components/icon.js';

const LEVELS = ['info', 'warning', 'error'];
const FILTERS = [
  [0, 'All'],
  [1, 'Warnings'],
  [2, 'Errors'],
] as const;

export default function LogPage(): JSX.Element {
  const [leastLevel, setLeastLevel] = useState(0);
  const [wanted, setWanted] = useState('');
  const events = useEvents().filter(
    ({ severity, message, timecode }) =>
      LEVELS.indexOf(severity) >= leastLevel && `${timecode ?? ''} ${message}`.toLowerCase().includes(wanted),
  );
  const tools = (
    <>
      <input
        type="search"
        aria-label="Search the log"
        placeholder="Search"
        onInput={({ currentTarget }) => setWanted(currentTarget.value.trim().toLowerCase())}
      />
      <Segmented label="Level" choices={FILTERS} value={leastLevel} onChoose={setLeastLevel} />
      <a class="button" href="api/events.csv" download>
        <Icon name="download" />
        Export CSV
      </a>
    </>
  );
  return (
    <Card title="Event log" tools={tools}>
      <EventTable events={events} />
    </Card>
  );
}
