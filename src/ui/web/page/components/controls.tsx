// The parts that every page is built from. Their looks are in styles/controls.css.
import type { ComponentChildren, ComponentProps, JSX } from 'preact';
import { useId, useRef } from 'preact/hooks';
import { Icon, type IconName } from './icon.js';

/** Each is also a CSS class that sets `--tone`. */
export type Tone = 'plain' | 'dim' | 'good' | 'caution' | 'bad' | 'accent';

interface CardProps {
  title: string;
  /** Shown beside the title. */
  tools?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

export function Card({ title, tools, class: extra = '', children }: CardProps): JSX.Element {
  const id = useId();
  return (
    <section class={`card ${extra}`} aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {tools && <div class="row">{tools}</div>}
      </header>
      {children}
    </section>
  );
}

type ButtonProps = Omit<ComponentProps<'button'>, 'class'> & {
  icon?: IconName;
  /** The colour that it has when it is pressed or `solid`. */
  tone?: Tone;
  solid?: boolean;
};

export function Button({ icon, tone = 'accent', solid, children, ...rest }: ButtonProps): JSX.Element {
  return (
    <button type="button" class={`button ${tone}${solid ? ' solid' : ''}`} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

interface FileButtonProps {
  accept?: string;
  onFile(file: File): void;
  children: string;
}

export function FileButton({ accept, onFile, children }: FileButtonProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  function take({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    const file = currentTarget.files?.[0];
    if (file) onFile(file);
    // Otherwise choosing the same file again would do nothing.
    currentTarget.value = '';
  }
  return (
    <>
      <Button icon="upload" onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input ref={input} type="file" accept={accept} hidden onChange={take} />
    </>
  );
}

interface SegmentedProps<Choice> {
  label: string;
  /** Each choice with its legend. */
  choices: readonly (readonly [Choice, string])[];
  value: unknown;
  onChoose(choice: Choice): void;
}

export function Segmented<Choice>({ label, choices, value, onChoose }: SegmentedProps<Choice>): JSX.Element {
  return (
    <fieldset class="segmented" aria-label={label}>
      {choices.map(([choice, legend]) => (
        <Button key={legend} aria-pressed={choice === value} onClick={() => choice !== value && onChoose(choice)}>
          {legend}
        </Button>
      ))}
    </fieldset>
  );
}

interface EntryProps {
  label: string;
  placeholder?: string;
  /** The button's legend. */
  action: string;
  /** The field empties if it resolves with true. */
  onEnter(text: string): Promise<boolean>;
  class?: string;
}

/** One field with its button. */
export function Entry({ label, placeholder, action, onEnter, class: extra = '' }: EntryProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    const field = input.current;
    if (field && (await onEnter(field.value))) field.value = '';
  }
  return (
    <form class={`entry ${extra}`} onSubmit={submit}>
      <input ref={input} type="text" aria-label={label} placeholder={placeholder} autocomplete="off" required />
      <Button type="submit">{action}</Button>
    </form>
  );
}

/** Labelled figures, side by side. */
export function Readouts({ values }: { values: Readonly<Record<string, ComponentChildren>> }): JSX.Element {
  return (
    <dl class="readouts">
      {Object.entries(values).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

interface TableProps {
  label: string;
  columns: readonly string[];
  /** The rows. On a phone, each becomes a block if its cells have `data-label`. */
  children: ComponentChildren;
  class?: string;
}

export function Table({ label, columns, children, class: extra }: TableProps): JSX.Element {
  return (
    <div class="scroller">
      <table class={extra} aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

export function Empty({ children }: { children: ComponentChildren }): JSX.Element {
  return <p class="empty">{children}</p>;
}
