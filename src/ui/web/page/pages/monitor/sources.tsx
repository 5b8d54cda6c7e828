import type { ComponentChildren, JSX } from 'preact';
import type { InputState, InputStatus } from '../../../../../engine/status.js';
import { inputTitle } from '../../../../../engine/sync/inputs.js';
import { formatPosition } from '../../../../../engine/timecode/label.js';
import { parseRate } from '../../../../../engine/timecode/rate.js';
import { figure, rateTitle, SILENT_DBFS, signedFigure } from '../../../../wording.js';
import { useStatus } from '../../box/live.js';
import { Card, Empty, Table, type Tone } from '../../components/controls.js';

const METER_FLOOR_DBFS = -60;
const ALWAYS_SHOWN: readonly string[] = ['ltc-a', 'ltc-b', 'mtc-din'];

const TONES: Readonly<Record<InputState, Tone>> = {
  absent: 'dim',
  acquiring: 'caution',
  running: 'good',
  stopped: 'plain',
  outside: 'caution',
};

function Level({ dbfs }: { dbfs: number | null }): JSX.Element {
  if (dbfs === null) return <>-</>;
  const filled = Math.max(0, Math.min(1, 1 - dbfs / METER_FLOOR_DBFS));
  return (
    <span class="level">
      <span class={`meter ${dbfs > -1 ? 'bad' : 'good'}`}>
        <span style={{ width: `${100 * filled}%` }} />
      </span>
      {dbfs <= SILENT_DBFS ? 'Silent' : figure(dbfs, 'dBFS')}
    </span>
  );
}

function differenceOf({ differenceFrames: frames, rate }: InputStatus): string {
  if (frames === null || rate === null || Math.abs(frames) < 100) return signedFigure(frames, 'fr', 2);
  return (frames < 0 ? '-' : '+') + formatPosition(Math.round(Math.abs(frames)), parseRate(rate));
}

const COLUMNS: Readonly<Record<string, (input: InputStatus) => ComponentChildren>> = {
  Timecode: ({ timecode }) => timecode ?? '-',
  Rate: ({ rate }) => rateTitle(rate) || '-',
  Difference: differenceOf,
  // Far from its rate, a source is at varispeed, and parts per million say little.
  Speed: ({ driftPpm, measuredFps }) =>
    driftPpm !== null && Math.abs(driftPpm) < 5000 ? signedFigure(driftPpm, 'ppm', 1) : figure(measuredFps, 'fps', 2),
  Jitter: ({ jitterUs }) => figure(jitterUs, 'µs', 1),
  Level: ({ levelDbfs }) => <Level dbfs={levelDbfs} />,
  'S/N': ({ signalToNoiseDb }) => figure(signalToNoiseDb, 'dB'),
  Dropouts: ({ dropouts }) => dropouts,
  Jumps: ({ jumps }) => jumps,
};

function Source({ input, followed }: { input: InputStatus; followed: boolean }): JSX.Element {
  return (
    <tr
      data-absent={input.state === 'absent'}
      data-unused={!input.seen && (input.levelDbfs ?? SILENT_DBFS) <= SILENT_DBFS}
    >
      <th scope="row">{inputTitle(input.name)}</th>
      <td class="source-state">
        <span class={`tag ${TONES[input.state]}${followed ? ' solid' : ''}`}>{followed ? 'in use' : input.state}</span>
      </td>
      {Object.entries(COLUMNS).map(([label, read]) => (
        <td key={label} class="mono" data-label={label}>
          {read(input)}
        </td>
      ))}
    </tr>
  );
}

export function Sources(): JSX.Element {
  const status = useStatus();
  const inputs = status?.inputs.filter(({ name, seen }) => seen || ALWAYS_SHOWN.includes(name));
  const followed = status?.state === 'locked' ? status.input : null;
  return (
    <Card title="Sources">
      {inputs ? (
        <Table label="Sources" class="sources" columns={['Input', 'State', ...Object.keys(COLUMNS)]}>
          {inputs.map((input) => (
            <Source key={input.name} input={input} followed={input.name === followed} />
          ))}
        </Table>
      ) : (
        <Empty>Not known.</Empty>
      )}
    </Card>
  );
}
