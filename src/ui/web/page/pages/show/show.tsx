// The show's editor. Each change is stored and in force at once.
import './show.css';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { withRate } from '../../../../../engine/cues/edits.js';
import { emptyShow, type Show } from '../../../../../engine/cues/show.js';
import { OUTPUT_RATE_NAMES } from '../../../../../engine/sync/rates.js';
import { parseRate } from '../../../../../engine/timecode/rate.js';
import { NO_REVISION } from '../../../../show-keeper.js';
import { useValue } from '../../box/observable.js';
import { attempt, request } from '../../box/request.js';
import { type HeldShow, showStatus, useShow } from '../../box/show.js';
import { Button, Empty, FileButton } from '../../components/controls.js';
import { confirm } from '../../components/dialogs.js';
import { Icon } from '../../components/icon.js';
import { CueEditor } from './cue-editor.js';
import { ChoiceField, FormDialog, TextField, useFields } from './form.js';
import { editShow, history, redo, replaceShow, undo } from './history.js';
import { ImportDialog } from './import.js';
import { Lists } from './lists.js';
import { useShortcuts } from './shortcuts.js';
import { Songs } from './songs.js';
import { contentsOf } from './words.js';

async function replaceIfAgreed(held: HeldShow, title: string, text: string, show: Show): Promise<void> {
  const warning = `${text} The present show has ${contentsOf(held.show)}; export it first to keep it.`;
  if (await confirm({ title: `${title}?`, text: warning, action: title }))
    await replaceShow(held, title.toLowerCase(), show);
}

async function takeHostCopy(held: HeldShow): Promise<void> {
  const { show } = await request<{ show: Show }>('GET', '/api/show/host-copy');
  const text = `The last show from a host, with ${contentsOf(show)}, becomes this box's own.`;
  await replaceIfAgreed(held, "Use the host's show", text, show);
}

function ShowForm({ held, onClose }: { held: HeldShow; onClose(): void }): JSX.Element {
  const [before] = useState(held.show);
  const [{ name, rate }, , bind] = useFields(() => ({ name: before.name, rate: before.rate }));
  const rates = [...new Set([before.rate, ...OUTPUT_RATE_NAMES])].map((choice) => [choice, choice] as const);
  const save = (): Promise<void> =>
    rate === before.rate
      ? editShow(before, 'rename the show', { kind: 'showName', was: before.name, now: name })
      : replaceShow(held, "change the show's rate", { ...withRate(held.show, parseRate(rate)), name });
  const clear = (): Promise<void> =>
    replaceIfAgreed(held, 'Delete the show', 'Every cue and song is removed.', emptyShow(held.compiled.rate));
  return (
    <FormDialog title="Show" onSave={save} onDelete={clear} onClose={onClose}>
      <TextField label="Name" autofocus {...bind('name')} />
      <ChoiceField
        label="Frame rate"
        choices={rates}
        help="The rate in which its times are written. It plays at any rate."
        {...bind('rate')}
      />
    </FormDialog>
  );
}

function EditTools({ held }: { held: HeldShow }): JSX.Element {
  const [{ done, undone }, status] = [useValue(history), useValue(showStatus)];
  const [file, setFile] = useState<File>();
  const [isNaming, setIsNaming] = useState(false);
  useShortcuts({ 'ctrl+z': undo, 'ctrl+shift+z': redo, 'ctrl+y': redo });
  return (
    <>
      <div class="segmented">
        <Button icon="undo" disabled={done.length === 0} title={done.at(-1)?.title} onClick={undo}>
          Undo
        </Button>
        <Button icon="redo" disabled={undone.length === 0} title={undone.at(-1)?.title} onClick={redo}>
          Redo
        </Button>
      </div>
      <Button onClick={() => setIsNaming(true)}>Name and rate</Button>
      {status?.hasHostCopy && <Button onClick={() => attempt(takeHostCopy(held))}>Use the host's show</Button>}
      <FileButton onFile={setFile}>Import</FileButton>
      {file && <ImportDialog held={held} file={file} onClose={() => setFile(undefined)} />}
      {isNaming && <ShowForm held={held} onClose={() => setIsNaming(false)} />}
    </>
  );
}

export default function ShowPage(): JSX.Element {
  const [held, status] = [useShow(), useValue(showStatus)];
  if (!held) return <Empty>Loading the show…</Empty>;
  const readOnly = status?.owner === 'host';
  return (
    <>
      <div class="row editor-tools">
        <div class="editor-title">
          <h2 class="show-title">{held.show.name || 'Untitled show'}</h2>
          <p class="quiet">
            {contentsOf(held.show)} {status?.armed && <span class="tag bad">Armed</span>}
          </p>
        </div>
        {!readOnly && <EditTools held={held} />}
        {held.revision !== NO_REVISION &&
          ['csv', 'json'].map((kind) => (
            <a
              key={kind}
              class="button"
              href={`api/show/export.${kind}`}
              download
              aria-label={`Export ${kind.toUpperCase()}`}
            >
              <Icon name="download" />
              {kind.toUpperCase()}
            </a>
          ))}
      </div>
      {readOnly && (
        <p class="host-notice" role="note">
          <Icon name="lock" /> This is the host's show, and is changed on the host. This box's own show comes back when
          it leaves the link.
        </p>
      )}
      {status?.warnings.map((warning) => (
        <p key={warning} class="problem" role="alert">
          {warning}
        </p>
      ))}
      <div class="editor">
        <CueEditor held={held} readOnly={readOnly} />
        <div class="stack">
          <Songs held={held} readOnly={readOnly} />
          <Lists show={held.show} readOnly={readOnly} />
        </div>
      </div>
    </>
  );
}
