// The editor's dialogs, and their fields.

import type { ComponentChildren, ComponentProps, JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { at, messageOf } from '../../../../../engine/errors.js';
import { refuseShortLabel } from '../../../../../engine/timecode/job-times.js';
import { parseRate } from '../../../../../engine/timecode/rate.js';
import { Timecode } from '../../../../../engine/timecode/timecode.js';
import { sentence } from '../../../../wording.js';
import { frameNow } from '../../box/live.js';
import { Button } from '../../components/controls.js';

interface FormProps {
  title: string;
  /** The legend of the button that goes ahead. */
  action?: string;
  disabled?: boolean;
  /** The dialog stays open, with what was typed, for as long as this throws or rejects. */
  onSave(): unknown;
  onDelete?(): unknown;
  onClose(): void;
  children: ComponentChildren;
}

export function FormDialog({
  title,
  action = 'Save',
  disabled,
  onSave,
  onDelete,
  onClose,
  children,
}: FormProps): JSX.Element {
  const [id, dialog] = [useId(), useRef<HTMLDialogElement>(null)];
  const [problem, setProblem] = useState('');
  const isBusy = useRef(false);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  async function finish(event: Event, work: () => unknown): Promise<void> {
    event.preventDefault();
    if (isBusy.current) return;
    isBusy.current = true;
    try {
      await work();
      dialog.current?.close();
    } catch (error) {
      setProblem(sentence(messageOf(error)));
    }
    isBusy.current = false;
  }
  return (
    <dialog ref={dialog} class="show-form" aria-labelledby={id} onClose={onClose}>
      <form onSubmit={(event) => finish(event, onSave)}>
        <h2 id={id}>{title}</h2>
        {children}
        <footer>
          {problem && (
            <p class="problem" role="alert">
              {problem}
            </p>
          )}
          <div class="row end">
            {onDelete && (
              <Button icon="bin" onClick={(event) => finish(event, onDelete)}>
                Delete
              </Button>
            )}
            <span class="spacer" />
            <Button onClick={() => dialog.current?.close()}>Cancel</Button>
            <Button type="submit" solid disabled={disabled}>
              {action}
            </Button>
          </div>
        </footer>
      </form>
    </dialog>
  );
}

interface Binding {
  value: string;
  onInput(event: { currentTarget: { value: string } }): void;
}

/** A form's texts; a way to change some; and the props that tie a field to one. */
export function useFields<Fields extends Record<string, string>>(
  initial: () => Fields,
): [Fields, (change: Partial<Fields>) => void, (key: keyof Fields) => Binding] {
  const [fields, setFields] = useState(initial);
  const set = (change: Partial<Fields>): void => setFields((before) => ({ ...before, ...change }));
  const bind = (key: keyof Fields): Binding => ({
    value: fields[key],
    onInput: ({ currentTarget }) => set({ [key]: currentTarget.value } as Partial<Fields>),
  });
  return [fields, set, bind];
}

interface FieldProps {
  label: string;
  help?: ComponentChildren;
  /** How many of the form's six columns it takes. */
  span?: 2 | 3 | 4;
  children(id: string): ComponentChildren;
}

export function Field({ label, help, span, children }: FieldProps): JSX.Element {
  const id = useId();
  return (
    <div class={`form-field span-${span ?? 6}`}>
      <label for={id}>{label}</label>
      {children(id)}
      {help && <small class="quiet">{help}</small>}
    </div>
  );
}

type TextProps = Omit<FieldProps, 'children'> & Binding & Pick<ComponentProps<'input'>, 'placeholder' | 'autofocus'>;

export function TextField({ label, help, span, ...input }: TextProps): JSX.Element {
  return (
    <Field {...{ label, help, span }}>{(id) => <input id={id} type="text" autocomplete="off" {...input} />}</Field>
  );
}

export function AreaField({
  label,
  help,
  rows,
  mono,
  ...area
}: Omit<TextProps, 'span'> & { rows: number; mono?: boolean }): JSX.Element {
  const code = { class: 'mono', spellcheck: false, autocapitalize: 'off' } as const;
  return <Field {...{ label, help }}>{(id) => <textarea id={id} rows={rows} {...(mono && code)} {...area} />}</Field>;
}

type ChoiceProps = Omit<FieldProps, 'children'> & Binding & { choices: readonly (readonly [string, string])[] };

export function ChoiceField({ choices, value, onInput, ...field }: ChoiceProps): JSX.Element {
  return (
    <Field {...field}>
      {(id) => (
        <select id={id} value={value} onInput={onInput}>
          {choices.map(([choice, legend]) => (
            <option key={choice} value={choice}>
              {legend}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export const NO_TIME = 'There is no timecode to take.';

/** A time, with a button that takes the present one. `onTake` says what is wrong if it cannot use the frame. */
export function TimeField({ label, span, onTake, ...input }: TextProps & { onTake(frame: number): void }): JSX.Element {
  const [problem, setProblem] = useState('');
  function take(): void {
    const frame = frameNow();
    setProblem(frame === null ? NO_TIME : '');
    if (frame !== null) onTake(frame);
  }
  return (
    <Field label={label} span={span} help={problem}>
      {(id) => (
        <div class="entry">
          <input id={id} class="mono" type="text" autocomplete="off" {...input} />
          <Button icon="clock" aria-label={`${label}: take the present time`} onClick={take}>
            Now
          </Button>
        </div>
      )}
    </Field>
  );
}

/** Any form that the calculator reads and nobody can mistake, such as `1:00:30:00` or `1003000`, as a label. */
export function labelOfTyped(field: string, typed: string, rate: string): string {
  return at(field, () => {
    refuseShortLabel(typed.trim().replace(/^[+-]/, ''));
    return Timecode.parse(typed.trim().replace(/^\+/, ''), parseRate(rate)).toString();
  });
}
