import type { JSX } from 'preact';
import { type LinkStatus, linkStatusOf, type RosterEntry } from '../../../../engine/link/status.js';
import { figure, signedFigure } from '../../../wording.js';
import { useSettings, useStatus } from '../box/live.js';
import { useTopic } from '../box/stream.js';
import { Card, Empty, Readouts, Table, type Tone } from '../components/controls.js';

const TONES: Readonly<Record<LinkStatus['state'], Tone>> = {
  hosting: 'good',
  following: 'good',
  searching: 'caution',
  lost: 'bad',
};

const COLUMNS: Readonly<Record<string, (entry: RosterEntry) => string>> = {
  Role: ({ role }) => role,
  Address: ({ address }) => address,
  Version: ({ version }) => version,
  Offset: ({ offsetUs }) => signedFigure(offsetUs, 'µs'),
  'Round trip': ({ roundTripUs }) => figure(roundTripUs, 'µs'),
};

function Roster(): JSX.Element {
  const roster = useTopic<RosterEntry[]>('roster') ?? [];
  return (
    <Card title="Roster">
      {roster.length === 0 ? (
        <Empty>No client has joined.</Empty>
      ) : (
        <Table label="Roster" columns={['Name', ...Object.keys(COLUMNS)]}>
          {roster.map((entry, place) => (
            <tr key={place}>
              <th scope="row">{entry.name}</th>
              {Object.entries(COLUMNS).map(([label, read]) => (
                <td key={label} class="mono" data-label={label}>
                  {read(entry)}
                </td>
              ))}
            </tr>
          ))}
        </Table>
      )}
    </Card>
  );
}

function factsOf({
  name,
  role,
  state,
  address,
  host,
  clients,
  standbys,
  supplier,
}: LinkStatus): Record<string, string> {
  return {
    Name: name,
    Role: role,
    ...(address && { 'Listens on': address }),
    ...(host && state !== 'hosting' && { Host: host.name ?? '-', 'Host address': host.address }),
    ...(host &&
      state === 'following' && {
        Offset: signedFigure(host.offsetUs, 'µs'),
        'Round trip': figure(host.roundTripUs, 'µs'),
      }),
    Clients: `${clients}`,
    Standbys: `${standbys}`,
    ...(supplier && { 'Timecode from': supplier }),
  };
}

export default function LinkPage(): JSX.Element {
  const status = useStatus();
  const isOff = useSettings()?.values['link.role'] === 'off';
  const link = status && linkStatusOf(status);
  const faults = status?.devices.filter(({ role, state }) => role.startsWith('link') && state === 'missing') ?? [];
  const problems = [...faults.map(({ problem }) => problem), ...(link?.warnings ?? [])];
  return (
    <>
      <Card title="Link" tools={link && <span class={`tag solid ${TONES[link.state]}`}>{link.state}</span>}>
        {link && <Readouts values={factsOf(link)} />}
        {!link && !isOff && problems.length === 0 && <Empty>Not known.</Empty>}
        {isOff && (
          <Empty>
            The link is off. Give each box a role and the same token in <a href="#/settings/link">Settings</a>.
          </Empty>
        )}
        {problems.map((problem) => (
          <p key={problem} class="problem" role="status">
            {problem}
          </p>
        ))}
      </Card>
      {link?.state === 'hosting' && <Roster />}
    </>
  );
}
