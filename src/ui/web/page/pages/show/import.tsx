// Shows what the box made of a file, before anything is replaced.

import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { counted } from '../../../../../engine/counted.js';
import { compileShow } from '../../../../../engine/cues/compile.js';
import { mergeShows } from '../../../../../engine/cues/edits.js';
import { SHOW_LIMITS, type Show } from '../../../../../engine/cues/show.js';
import { InputError, messageOf } from '../../../../../engine/errors.js';
import { OUTPUT_RATE_NAMES } from '../../../../../engine/sync/rates.js';
import { formatLimit } from '../../../../../media/byte-size.js';
import { type ImportPreview, TIME_UNITS } from '../../../../../media/cues/draft.js';
import { sentence } from '../../../../wording.js';
import { request } from '../../box/request.js';
import { type HeldShow, showStatus } from '../../box/show.js';
import { CueTable } from './cue-table.js';
import { ChoiceField, FormDialog, TextField, useFields } from './form.js';
import { replaceShow } from './history.js';
import { contentsOf } from './words.js';

const TYPING_MS = 250;
const pairs = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);
const RATES = [['', 'Auto'] as const, ...pairs(OUTPUT_RATE_NAMES)];
const UNITS = [['', 'Auto'] as const, ...pairs(TIME_UNITS)];
const EDL_CHOICES = [
  ['', 'Markers'],
  ['true', 'Edits'],
] as const;

export async function previewFile(file: File, options: Readonly<Record<string, string>>): Promise<ImportPreview> {
  if (file.size > SHOW_LIMITS.fileBytes)
    throw new InputError(`it is larger than the limit of ${formatLimit(SHOW_LIMITS.fileBytes)}`);
  const query = new URLSearchParams({ ...options, name: file.name.replace(/\.\w+$/, '') });
  return request<ImportPreview>('POST', `/api/show/preview?${query}`, file);
}

function Understood({ preview: { format, show, problems, notes } }: { preview: ImportPreview }): JSX.Element {
  const { cues } = useMemo(() => compileShow(show), [show]);
  const [selected, setSelected] = useState(0);
  return (
    <div class="stack">
      <p role="status">
        <b>{format}</b>: {contentsOf(show)}
      </p>
      {notes.map((note) => (
        <p key={note} class="quiet">
          {note}
        </p>
      ))}
      {problems.length > 0 && (
        <section class="import-problems" aria-label="Rows left out">
          <b>{counted(problems.length, 'row')} could not be read, and will be left out</b>
          <ul>
            {problems.map(({ line, message }) => (
              <li key={line + message}>
                Line {line}: {message}
              </li>
            ))}
          </ul>
        </section>
      )}
      {cues.length > 0 && <CueTable label="Cues in the file" rows={cues} selected={selected} onSelect={setSelected} />}
    </div>
  );
}

const isEmpty = ({ lists, songs }: Show): boolean => songs.length === 0 && lists.every(({ cues }) => cues.length === 0);

export function ImportDialog({ held, file, onClose }: { held: HeldShow; file: File; onClose(): void }): JSX.Element {
  // What the operator saw on choosing the file. Replacing anything newer is refused.
  const [seen] = useState(held);
  const [options, , bind] = useFields(() => ({ rate: '', unit: '', sampleRate: '', tempo: '', edits: '' }));
  const [{ way }, , bindWay] = useFields(() => ({ way: 'replace' }));
  const [read, setRead] = useState<{ options: object; preview?: ImportPreview; problem?: string }>();
  useEffect(() => {
    let isWanted = true;
    const ask = (): Promise<unknown> =>
      previewFile(file, options)
        .then(
          (preview) => ({ preview }),
          (error) => ({ problem: sentence(messageOf(error)) }),
        )
        .then((answer) => isWanted && setRead({ options, ...answer }));
    const timer = setTimeout(ask, TYPING_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [file, options]);

  const found = read?.options === options ? read.preview?.show : undefined;
  const ways = [
    ['replace', 'Replace it'],
    ['add', 'Add to it'],
  ] as const;
  function save(): Promise<void> | undefined {
    const title = `import ${file.name}`;
    return (
      found &&
      (way === 'add' ? replaceShow(held, title, mergeShows(held.show, found)) : replaceShow(seen, title, found))
    );
  }
  return (
    <FormDialog
      title={`Import ${file.name}`}
      action="Import"
      disabled={!found || isEmpty(found)}
      onSave={save}
      onClose={onClose}
    >
      {!read && <p role="status">Reading…</p>}
      {read?.problem && (
        <p class="problem" role="alert">
          {read.problem}
        </p>
      )}
      {read?.preview && <Understood preview={read.preview} />}
      <ChoiceField label="Frame rate" span={2} choices={RATES} {...bind('rate')} />
      <ChoiceField label="Plain numbers" span={2} choices={UNITS} {...bind('unit')} />
      <TextField label="Tempo, for bars" span={2} placeholder="120 4/4" {...bind('tempo')} />
      {options.unit === 'samples' && (
        <TextField label="Sample rate" span={2} placeholder="48000" {...bind('sampleRate')} />
      )}
      {read?.preview?.format.includes('EDL') && (
        <ChoiceField label="Take" span={2} choices={EDL_CHOICES} {...bind('edits')} />
      )}
      {!isEmpty(seen.show) && (
        <ChoiceField
          label="The present show"
          help={`It has ${contentsOf(seen.show)}.`}
          choices={ways}
          {...bindWay('way')}
        />
      )}
      {showStatus.value?.armed && (
        <p class="problem">The box is armed, so these cues can fire as soon as they are imported.</p>
      )}
    </FormDialog>
  );
}
