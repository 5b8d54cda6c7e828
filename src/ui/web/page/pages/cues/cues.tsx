// The show as it runs. `#/cues/VIEW/DEPARTMENT` can be kept as a bookmark on a phone or a stage monitor.
import './cues.css';
import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { CompiledShow } from '../../../../../engine/cues/compile.js';
import { departmentsOf } from '../../../../../engine/cues/view.js';
import { useValue } from '../../box/observable.js';
import { route } from '../../box/route.js';
import { showStatus, useShow } from '../../box/show.js';
import { Button, Card, Empty, Segmented } from '../../components/controls.js';
import { keepScreenAwake, toggleFullScreen } from '../../components/full-screen.js';
import { Icon } from '../../components/icon.js';
import { LiveTimecode, SmallTimecode, StateBadge } from '../../components/state.js';
import { ArmSwitch, FiredLog } from './firing.js';
import { Countdown, RunningList, SongBar, useLiveView } from './parts.js';
import { Transport } from './transport.js';

const DESK = 'all';
const STAGE_VIEWS = [
  ['list', 'List'],
  ['countdown', 'Countdown'],
  ['timecode', 'Timecode'],
] as const;
const LATER_CUES = 6;

interface ViewProps {
  compiled: CompiledShow;
  view: string;
  department: string;
}

function addressOf(view: string, department: string): string {
  return `#/cues/${view}${department && `/${encodeURIComponent(department)}`}`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function DepartmentFilter({ compiled, view, department }: ViewProps): JSX.Element {
  const known = useMemo(() => departmentsOf(compiled), [compiled]);
  return (
    <select
      aria-label="Department"
      value={department}
      onChange={({ currentTarget }) => location.replace(addressOf(view, currentTarget.value))}
    >
      <option value="">All departments</option>
      {[...new Set([...known, department])].filter(Boolean).map((name) => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
    </select>
  );
}

function LiveSong({ compiled }: Pick<ViewProps, 'compiled'>): JSX.Element | null {
  const view = useLiveView(compiled, '', 0);
  return compiled.songs.length > 0 ? <SongBar view={view} /> : null;
}

function LiveCountdown({ compiled, department }: ViewProps): JSX.Element {
  return <Countdown view={useLiveView(compiled, department, 0)} />;
}

function LiveList({ compiled, department }: ViewProps): JSX.Element {
  return <RunningList view={useLiveView(compiled, department, LATER_CUES)} />;
}

function Stage(props: ViewProps): JSX.Element {
  const { view, department } = props;
  useEffect(keepScreenAwake, []);
  return (
    <div class={`stage stage-${view}`}>
      <div class="row stage-state">
        {view !== 'timecode' && <SmallTimecode />}
        <StateBadge announce />
      </div>
      <div class="stage-body">
        {view === 'list' && <LiveList {...props} />}
        {view === 'countdown' && <LiveCountdown {...props} />}
        {view === 'timecode' && <LiveTimecode label="Output timecode" />}
      </div>
      <LiveSong {...props} />
      <div class="row stage-tools">
        <a class="button" href={addressOf(DESK, department)}>
          <Icon name="left" />
          Console
        </a>
        <Segmented
          label="View"
          choices={STAGE_VIEWS}
          value={view}
          onChoose={(next) => location.replace(addressOf(next, department))}
        />
        <DepartmentFilter {...props} />
        {document.fullscreenEnabled && (
          <Button icon="expand" onClick={toggleFullScreen}>
            Full screen
          </Button>
        )}
      </div>
    </div>
  );
}

function Desk(props: ViewProps): JSX.Element {
  const { compiled, department } = props;
  const warnings = useValue(showStatus)?.warnings ?? [];
  return (
    <>
      <div class="row cue-tools">
        <h2 class="show-title">{compiled.show.name || 'Show'}</h2>
        <DepartmentFilter {...props} />
        <a class="button" href={addressOf('countdown', department)}>
          <Icon name="expand" />
          Stage view
        </a>
        <ArmSwitch />
      </div>
      {warnings.map((warning) => (
        <p key={warning} class="problem" role="alert">
          {warning}
        </p>
      ))}
      <div class="cue-desk">
        <LiveCountdown {...props} />
        <Card title="Timecode">
          <LiveTimecode label="Output timecode" />
          <LiveSong {...props} />
          <Transport compiled={compiled} />
        </Card>
        <Card title="Cues">
          <LiveList {...props} />
        </Card>
        <FiredLog />
      </div>
    </>
  );
}

export default function CuesPage(): JSX.Element {
  const [, view, department = ''] = useValue(route).split('/');
  const compiled = useShow()?.compiled;
  if (!compiled) return <Empty>Loading the show…</Empty>;
  const props = { compiled, department: decoded(department) };
  if (STAGE_VIEWS.some(([name]) => name === view)) return <Stage {...props} view={view} />;
  if (compiled.cues.length + compiled.songs.length > 0) return <Desk {...props} view={DESK} />;
  return (
    <Card title="Cues" tools={<ArmSwitch />}>
      <Empty>
        There are no cues yet. <a href="#/show">Import or write a show</a>, or <a href="#/link">link this box</a> to a
        host that has one.
      </Empty>
    </Card>
  );
}
