import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { clockTime, keyInWords, sentence } from '../../../../wording.js';
import { useStatus } from '../../box/live.js';
import { attempt, request } from '../../box/request.js';
import { Button, Card, Readouts, Table } from '../../components/controls.js';
import { Backup } from './backup.js';
import { Presets } from './presets.js';

const DEVICE_TONES = { ok: 'good', simulated: 'accent', missing: 'bad', off: 'dim' } as const;

function Devices(): JSX.Element {
  const status = useStatus();
  return (
    <Card title="Devices">
      <Table label="Devices" class="devices" columns={['Role', 'State', 'Device']}>
        {status?.devices.map(({ role, name, state, problem }) => (
          <tr key={role}>
            <th scope="row">{sentence(keyInWords(role))}</th>
            <td>
              <span class={`tag ${DEVICE_TONES[state]}`}>{state}</span>
            </td>
            <td class="wide">
              {name !== role && name !== state && name}
              {problem && <p class="problem">{sentence(problem)}</p>}
            </td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}

function Counters(): JSX.Element {
  const status = useStatus();
  const counters = Object.entries(status?.counters ?? {}).map(([name, count]) => [sentence(keyInWords(name)), count]);
  return (
    <Card title="Counters">
      <Readouts values={{ 'Running for': status ? clockTime(status.uptimeS) : '-', ...Object.fromEntries(counters) }} />
    </Card>
  );
}

function RemoteControl(): JSX.Element {
  const [shown, setShown] = useState('');
  const show = (): Promise<void> => request<{ pin: string }>('GET', '/api/pin').then(({ pin }) => setShown(pin));
  return (
    <Card title="Remote control">
      <p class="quiet">
        Anyone who can reach the box may watch it. Changes from another machine need its PIN. The address is among the{' '}
        <a href="#/settings/web">web settings</a>.
      </p>
      <div class="row">
        <Button icon="lock" onClick={() => (shown ? setShown('') : attempt(show()))}>
          {shown ? 'Hide PIN' : 'Show PIN'}
        </Button>
        <output class="mono">{shown}</output>
      </div>
      <div class="row links">
        <a href="api/openapi.json">OpenAPI description</a>
        <a href="metrics">Prometheus metrics</a>
        <a href="licences.txt">Licences</a>
      </div>
    </Card>
  );
}

export default function SystemPage(): JSX.Element {
  return (
    <>
      <div class="columns">
        <Presets />
        <Backup />
        <RemoteControl />
      </div>
      <div class="columns">
        <Devices />
        <Counters />
      </div>
    </>
  );
}
