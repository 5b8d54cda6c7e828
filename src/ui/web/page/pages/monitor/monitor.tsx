import './monitor.css';
import type { JSX } from 'preact';
import { useEvents } from '../../box/live.js';
import { Card } from '../../components/controls.js';
import { EventTable } from '../../components/event-table.js';
import { Output } from './output.js';
import { Signal } from './signal.js';
import { Sources } from './sources.js';

function LatestEvents(): JSX.Element {
  return (
    <Card title="Latest events" tools={<a href="#/log">Whole log</a>}>
      <EventTable events={useEvents().slice(-4)} />
    </Card>
  );
}

export default function MonitorPage(): JSX.Element {
  return (
    <>
      <Output />
      <Sources />
      <Signal />
      <LatestEvents />
    </>
  );
}
