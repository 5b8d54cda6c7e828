import type { JSX } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { counted } from '../../../../../engine/counted.js';
import type { CompiledCue } from '../../../../../engine/cues/compile.js';
import { BLANK_DETAILS, type Cue, DEFAULT_LIST_NAME } from '../../../../../engine/cues/show.js';
import { timecodeForCue } from '../../../../../engine/cues/view.js';
import { clamp } from '../../../../clamp.js';
import { frameNow } from '../../box/live.js';
import { attempt } from '../../box/request.js';
import { type HeldShow, heldShow } from '../../box/show.js';
import { Button, Card, Empty } from '../../components/controls.js';
import { toast } from '../../components/toasts.js';
import { CueForm, deleteCue, type PlacedCue } from './cue-form.js';
import { CueTable } from './cue-table.js';
import { NO_TIME } from './form.js';
import { editShow } from './history.js';
import { useShortcuts } from './shortcuts.js';

function matches({ cue, timecode }: CompiledCue, wanted: string): boolean {
  return `${timecode} ${cue.number} ${cue.name} ${cue.department} ${cue.note}`
    .toLowerCase()
    .includes(wanted.trim().toLowerCase());
}

export function CueEditor({ held, readOnly }: { held: HeldShow; readOnly: boolean }): JSX.Element {
  const { show, compiled } = held;
  const [wanted, setWanted] = useState('');
  const [chosenList, setChosenList] = useState('');
  const [chosenRow, setChosenRow] = useState(0);
  const [editing, setEditing] = useState<PlacedCue>();
  const search = useRef<HTMLInputElement>(null);
  const listIndex = chosenList === '' ? -1 : show.lists.findIndex(({ name }) => name === chosenList);
  const rows = useMemo(
    () =>
      compiled.cues.filter(
        (entry) => (listIndex < 0 || entry.list === listIndex) && (!wanted || matches(entry, wanted)),
      ),
    [compiled, listIndex, wanted],
  );
  const selected = clamp(chosenRow, 0, rows.length - 1);
  const list = show.lists.at(Math.max(0, listIndex))?.name ?? DEFAULT_LIST_NAME;
  const placeOf = ({ cue, list, index }: CompiledCue): PlacedCue => ({ cue, list: show.lists[list].name, index });

  function cueAt(frame: number | null): Cue {
    return { ...BLANK_DETAILS, timecode: frame === null ? '' : timecodeForCue(compiled, frame) };
  }

  const add = (): void => setEditing({ cue: cueAt(frameNow()), list });

  /** Adds a cue on this frame and asks nothing, so that it keeps up with a rehearsal. */
  async function mark(): Promise<void> {
    const frame = frameNow();
    if (frame === null) return toast(NO_TIME, 'bad');
    const now = { ...cueAt(frame), name: 'Mark' };
    if (!(await attempt(editShow(show, 'add a mark', { kind: 'cue', list, was: null, now })))) return;
    const shown = heldShow.value?.compiled.cues.filter((entry) => listIndex < 0 || entry.list === listIndex) ?? [];
    setWanted('');
    setChosenRow(shown.findLastIndex((entry) => entry.frame <= frame));
  }

  useShortcuts({ '/': () => search.current?.focus(), ...(!readOnly && { n: add, m: mark }) });
  const tools = !readOnly && (
    <>
      <Button icon="clock" onClick={mark} aria-keyshortcuts="M">
        Mark now
      </Button>
      <Button icon="plus" solid onClick={add} aria-keyshortcuts="N">
        New cue
      </Button>
    </>
  );
  return (
    <Card title="Cues" tools={tools}>
      <div class="row cue-filters">
        <input
          ref={search}
          type="search"
          aria-label="Search the cues"
          placeholder="Search"
          value={wanted}
          onInput={({ currentTarget }) => setWanted(currentTarget.value)}
        />
        {show.lists.length > 1 && (
          <select
            aria-label="List"
            value={listIndex < 0 ? '' : list}
            onInput={({ currentTarget }) => setChosenList(currentTarget.value)}
          >
            <option value="">All lists</option>
            {show.lists.map(
              ({ name }) =>
                name && (
                  <option key={name} value={name}>
                    {name}
                  </option>
                ),
            )}
          </select>
        )}
        <span class="quiet" role="status">
          {counted(rows.length, 'cue')}
        </span>
      </div>
      {rows.length === 0 ? (
        <Empty>{compiled.cues.length > 0 ? 'No cue matches.' : 'No cues yet. Import a file, or add one.'}</Empty>
      ) : (
        <CueTable
          label="Cues"
          rows={rows}
          selected={selected}
          onSelect={setChosenRow}
          onOpen={readOnly ? undefined : (entry) => setEditing(placeOf(entry))}
          onDelete={
            readOnly
              ? undefined
              : (entry) => attempt(deleteCue(held, placeOf(entry)), 'The cue is deleted. Undo brings it back.')
          }
        />
      )}
      {!readOnly && (
        <p class="quiet key-help">
          <kbd>↑</kbd> <kbd>↓</kbd> choose · <kbd>Enter</kbd> edit · <kbd>Del</kbd> delete · <kbd>N</kbd> new ·{' '}
          <kbd>M</kbd> mark now · <kbd>/</kbd> search · <kbd>Ctrl Z</kbd> undo
        </p>
      )}
      {editing && <CueForm held={held} placed={editing} onClose={() => setEditing(undefined)} />}
    </Card>
  );
}
