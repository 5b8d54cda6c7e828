import type { JSX } from 'preact';
import type { RtpMidiPeerStatus } from '../../../network-status.js';
import { type NetworkSummary, roundTripTitle, summariseNetwork } from '../../../network-summary.js';
import { sentence } from '../../../wording.js';
import { useStatus } from '../box/live.js';
import { Card, Empty, Readouts, Table } from '../components/controls.js';

const COLUMNS: Readonly<Record<string, (peer: RtpMidiPeerStatus) => string>> = {
  Address: ({ address }) => address,
  State: ({ state }) => state,
  'Invited by': ({ invited }) => (invited ? 'this box' : 'the peer'),
  'Round trip': roundTripTitle,
};

function Peers({ peers }: { peers: readonly RtpMidiPeerStatus[] }): JSX.Element {
  return (
    <Table label="Peers" columns={['Peer', ...Object.keys(COLUMNS)]}>
      {peers.map((peer, place) => (
        <tr key={place}>
          <th scope="row">{peer.name || '-'}</th>
          {Object.entries(COLUMNS).map(([label, read]) => (
            <td key={label} class="mono" data-label={label}>
              {read(peer)}
            </td>
          ))}
        </tr>
      ))}
    </Table>
  );
}

function Protocol({ title, state, tone, problem, facts, counts, peers = [] }: NetworkSummary): JSX.Element {
  const happened = counts.filter(([, count], place) => count > 0 || place === 0);
  return (
    <Card title={title} tools={<span class={`tag ${tone}`}>{state}</span>}>
      {problem && (
        <p class="problem" role="status">
          {sentence(problem)}
        </p>
      )}
      {facts.length > 0 && <Readouts values={Object.fromEntries(facts)} />}
      {peers.length > 0 && <Peers peers={peers} />}
      {happened.length > 0 && <Readouts values={Object.fromEntries(happened)} />}
    </Card>
  );
}

export default function NetworkPage(): JSX.Element {
  const status = useStatus();
  const summaries = status ? summariseNetwork(status) : [];
  if (summaries.length > 0)
    return (
      <>
        {summaries.map((summary) => (
          <Protocol key={summary.title} {...summary} />
        ))}
      </>
    );
  return (
    <Card title="Network">
      {status ? (
        <Empty>
          Art-Net, RTP-MIDI and OSC are off. Turn them on in <a href="#/settings/art-net">Settings</a>.
        </Empty>
      ) : (
        <Empty>Not known.</Empty>
      )}
    </Card>
  );
}
