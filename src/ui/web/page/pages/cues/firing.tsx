// The arm switch, and the log of what fired.
import type { JSX } from 'preact';
import { CONTACT_COUNT } from '../../../../../engine/cues/program.js';
import type { FiredEntry } from '../../../../show-keeper.js';
import { command } from '../../box/actions.js';
import { useValue } from '../../box/observable.js';
import { showStatus } from '../../box/show.js';
import { topic } from '../../box/stream.js';
import { Button, Card, Empty } from '../../components/controls.js';
import { CueLabel } from '../../components/cue-label.js';

const SHOWN = 100;
const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });

const fired = topic<readonly FiredEntry[]>('fired', (before, news) =>
  [...before, ...news.filter(({ id }) => id > (before.at(-1)?.id ?? 0))].slice(-SHOWN),
);

export function ArmSwitch(): JSX.Element {
  const armed = useValue(showStatus)?.armed ?? false;
  return (
    <div class="row">
      <span class={armed ? 'badge bad solid' : 'badge dim'} role="status" aria-label="Cues">
        {armed ? 'Armed' : 'Safe'}
      </span>
      <Button onClick={() => command({ command: armed ? 'disarm' : 'arm' })}>{armed ? 'Disarm' : 'Arm cues'}</Button>
    </div>
  );
}

function Contacts(): JSX.Element {
  const closed = useValue(showStatus)?.closedContacts ?? [];
  return (
    <>
      <span class="legend">Contacts</span>
      {Array.from({ length: CONTACT_COUNT }, (_, i) => i + 1).map((contact) => (
        <span key={contact} class={closed.includes(contact) ? 'tag good solid' : 'tag dim'}>
          {contact}
          <span class="unseen">{closed.includes(contact) ? 'closed' : 'open'}</span>
        </span>
      ))}
    </>
  );
}

export function FiredLog(): JSX.Element {
  const entries = (useValue(fired) ?? []).slice(-SHOWN).toReversed();
  return (
    <Card title="Fired" tools={<Contacts />}>
      {entries.length === 0 && <Empty>Nothing has fired. Cues fire only while the box is armed.</Empty>}
      <ol class="fired-log">
        {entries.map((entry) => (
          <li key={entry.id}>
            <span class="cue-time mono">{entry.timecode}</span>
            <CueLabel cue={entry} />
            <span class="quiet">{TIME.format(new Date(entry.time))}</span>
            {entry.actions && <code class="quiet">{entry.actions}</code>}
          </li>
        ))}
      </ol>
    </Card>
  );
}
