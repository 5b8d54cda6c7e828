import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../../../../../engine/counted.js';
import type { CueList, Show } from '../../../../../engine/cues/show.js';
import { InputError } from '../../../../../engine/errors.js';
import { Button, Card } from '../../components/controls.js';
import { FormDialog, TextField, useFields } from './form.js';
import { editShow } from './history.js';

/** Without a list, it makes one. */
function ListForm({ show, list, onClose }: { show: Show; list: CueList | null; onClose(): void }): JSX.Element {
  const [fields, , bind] = useFields(() => ({ name: list?.name ?? '' }));
  function save(): Promise<void> {
    const name = fields.name.trim();
    if (name === '') throw new InputError('A list needs a name.');
    if (list) return editShow(show, `rename list ${list.name}`, { kind: 'listName', was: list.name, now: name });
    return editShow(show, `add list ${name}`, { kind: 'list', was: null, now: { name, cues: [] } });
  }
  function remove(): Promise<void> {
    const index = Math.max(
      0,
      show.lists.findIndex(({ name }) => name === list?.name),
    );
    return editShow(show, `delete list ${list?.name}`, { kind: 'list', index, was: list, now: null });
  }
  const isRemovable = list && show.lists.length > 1;
  const help = isRemovable && `Deleting it also deletes its ${counted(list.cues.length, 'cue')}.`;
  return (
    <FormDialog
      title={list ? 'Edit list' : 'New list'}
      onSave={save}
      onDelete={isRemovable ? remove : undefined}
      onClose={onClose}
    >
      <TextField label="Name" autofocus help={help} {...bind('name')} />
    </FormDialog>
  );
}

export function Lists({ show, readOnly }: { show: Show; readOnly: boolean }): JSX.Element {
  const [editing, setEditing] = useState<CueList | null>();
  return (
    <Card
      title="Lists"
      tools={
        !readOnly && (
          <Button icon="plus" onClick={() => setEditing(null)}>
            New list
          </Button>
        )
      }
    >
      <ul class="picks">
        {show.lists.map((list) => (
          <li key={list.name}>
            <button type="button" disabled={readOnly} onClick={() => setEditing(list)}>
              <b>{list.name}</b> <span class="quiet">{counted(list.cues.length, 'cue')}</span>
            </button>
          </li>
        ))}
      </ul>
      {editing !== undefined && <ListForm show={show} list={editing} onClose={() => setEditing(undefined)} />}
    </Card>
  );
}
