import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { formatActions, parseActions } from '../../../../../engine/cues/action-text.js';
import { checkCue } from '../../../../../engine/cues/check-show.js';
import type { ShowEdit } from '../../../../../engine/cues/edits.js';
import type { Cue } from '../../../../../engine/cues/show.js';
import { departmentsOf, positionForCue, timecodeForCue } from '../../../../../engine/cues/view.js';
import { at } from '../../../../../engine/errors.js';
import { parseRate } from '../../../../../engine/timecode/rate.js';
import type { HeldShow } from '../../box/show.js';
import { Button } from '../../components/controls.js';
import { AreaField, ChoiceField, Field, FormDialog, labelOfTyped, TextField, TimeField, useFields } from './form.js';
import { editShow } from './history.js';

/** A cue and its place. One that is not yet in the show has no index. */
export interface PlacedCue {
  readonly cue: Cue;
  readonly list: string;
  readonly index?: number;
}

const COLOURS = { Red: '#ff6b6b', Amber: '#ffbf00', Green: '#3ecf8e', Blue: '#4da3ff', Violet: '#b58cff' };
const ACTION_EXAMPLES = [
  'msc go 1.5',
  'note 1 60 127',
  'cc 1 7 100',
  'program 1 5',
  'midi 90 3C 7F',
  'osc /go 1',
  'gpio 1 250ms',
];

function stepTitle(verb: string, { number, name }: Cue): string {
  return `${verb} cue ${number || name}`.trim();
}

export function deleteCue({ show }: HeldShow, { cue, list, index }: PlacedCue): Promise<void> {
  return editShow(show, stepTitle('delete', cue), { kind: 'cue', list, index, was: cue, now: null });
}

function editsFor({ cue, list, index }: PlacedCue, now: Cue, toList: string): ShowEdit[] {
  const added: ShowEdit = { kind: 'cue', list: toList, was: null, now };
  if (index === undefined) return [added];
  const here = { kind: 'cue', list, index, was: cue } as const;
  return toList === list ? [{ ...here, now }] : [{ ...here, now: null }, added];
}

function ColourField({ value, onChoose }: { value: string; onChoose(colour: string): void }): JSX.Element {
  return (
    <Field label="Colour" span={3}>
      {(id) => (
        <div class="swatches">
          <Button aria-pressed={value === ''} onClick={() => onChoose('')}>
            None
          </Button>
          {Object.entries(COLOURS).map(([name, colour]) => (
            <button
              key={name}
              type="button"
              class="swatch"
              style={{ background: colour }}
              aria-label={name}
              aria-pressed={value === colour}
              onClick={() => onChoose(colour)}
            />
          ))}
          <input
            id={id}
            type="color"
            value={value || '#3c4653'}
            onInput={({ currentTarget }) => onChoose(currentTarget.value)}
          />
        </div>
      )}
    </Field>
  );
}

export function CueForm({
  held,
  placed,
  onClose,
}: {
  held: HeldShow;
  placed: PlacedCue;
  onClose(): void;
}): JSX.Element {
  const { show, compiled } = held;
  const { cue, index } = placed;
  const [fields, set, bind] = useFields(() => ({
    ...{ timecode: '', song: '', position: '1:1:0', ...cue },
    list: placed.list,
    actions: cue.actions.map((action) => formatActions([action])).join('\n'),
  }));
  const departments = useMemo(() => departmentsOf(compiled), [compiled]);
  const songs = compiled.songs.filter(({ tempoMap }) => tempoMap).map(({ name }) => [name, `Bars of ${name}`] as const);

  function save(): Promise<void> {
    const { list, timecode, song, position, actions, ...details } = fields;
    const time = song ? { song, position } : { timecode: labelOfTyped('Timecode', timecode, show.rate) };
    const typed = { ...details, ...time, actions: at('Actions', () => parseActions(actions)) };
    const now = checkCue(typed, parseRate(show.rate), compiled.songMaps);
    return editShow(show, stepTitle(index === undefined ? 'add' : 'change', now), ...editsFor(placed, now, list));
  }

  const remove = index === undefined ? undefined : () => deleteCue(held, placed);
  return (
    <FormDialog title={index === undefined ? 'New cue' : 'Edit cue'} onSave={save} onDelete={remove} onClose={onClose}>
      <TextField label="Number" span={2} {...bind('number')} />
      <TextField label="Name" span={4} autofocus {...bind('name')} />
      <ChoiceField
        label="Timed by"
        span={3}
        choices={[['', `Timecode at ${show.rate} fps`], ...songs]}
        {...bind('song')}
      />
      {fields.song ? (
        <TimeField
          label="Bar:beat:tick"
          span={3}
          {...bind('position')}
          onTake={(frame) => set({ position: positionForCue(compiled, fields.song, frame) })}
        />
      ) : (
        <TimeField
          label="Timecode"
          span={3}
          placeholder="HH:MM:SS:FF"
          {...bind('timecode')}
          onTake={(frame) => set({ timecode: timecodeForCue(compiled, frame) })}
        />
      )}
      <Field label="Department" span={3}>
        {(id) => (
          <>
            <input id={id} type="text" list={`${id}-known`} autocomplete="off" {...bind('department')} />
            <datalist id={`${id}-known`}>
              {departments.map((name) => (
                <option key={name} value={name} />
              ))}
            </datalist>
          </>
        )}
      </Field>
      <ColourField value={fields.colour} onChoose={(colour) => set({ colour })} />
      {show.lists.length > 1 && (
        <ChoiceField label="List" choices={show.lists.map(({ name }) => [name, name])} {...bind('list')} />
      )}
      <AreaField label="Note" rows={2} {...bind('note')} />
      <AreaField
        label="Actions"
        rows={3}
        mono
        {...bind('actions')}
        help={
          <>
            One a line, such as{' '}
            {ACTION_EXAMPLES.map((example) => (
              <code key={example}>{example}</code>
            ))}
          </>
        }
      />
    </FormDialog>
  );
}
