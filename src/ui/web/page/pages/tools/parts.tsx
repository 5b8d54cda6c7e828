// What the tools have in common.
import type { ComponentChildren, JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { messageOf } from '../../../../../engine/errors.js';
import { RATES } from '../../../../../engine/timecode/rate.js';
import { rateTitle, sentence } from '../../../../wording.js';
import { Button } from '../../components/controls.js';

export type Choices = readonly (readonly [value: string, legend: string])[];

const rateChoices = (names: readonly string[]): Choices => names.map((name) => [name, rateTitle(name)]);

export const ALL_RATES: Choices = rateChoices(
  Object.values(RATES)
    .sort((a, b) => a.numerator / a.denominator - b.numerator / b.denominator)
    .map(({ name }) => name),
);

/** What `work` gives, or why it could not. */
export function outcomeOf<Value>(work: () => Value): { value?: Value; problem?: string } {
  try {
    return { value: work() };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

interface Bound {
  value: string;
  onValue(value: string): void;
}

/** A form's texts, and a function that gives the props which tie a field to one of them. */
export function useForm<Key extends string>(initial: Record<Key, string>): [Record<Key, string>, (key: Key) => Bound] {
  const [values, setValues] = useState(initial);
  return [
    values,
    (key) => ({ value: values[key], onValue: (value) => setValues((old) => ({ ...old, [key]: value })) }),
  ];
}

interface FieldProps extends Bound {
  label: string;
  /** With these it is a menu. */
  choices?: Choices;
  suggestions?: readonly string[];
  placeholder?: string;
  class?: string;
}

export function Field(props: FieldProps): JSX.Element {
  const { label, value, onValue, choices, suggestions, placeholder, class: extra = '' } = props;
  const id = useId();
  return (
    <div class={`tool-field ${extra}`}>
      <label for={id}>{label}</label>
      {choices ? (
        <select id={id} value={value} onChange={({ currentTarget }) => onValue(currentTarget.value)}>
          {choices.map(([choice, legend]) => (
            <option key={choice} value={choice}>
              {legend}
            </option>
          ))}
        </select>
      ) : (
        <input
          id={id}
          type="text"
          value={value}
          placeholder={placeholder}
          list={suggestions && `${id}-list`}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          onInput={({ currentTarget }) => onValue(currentTarget.value)}
        />
      )}
      {suggestions && (
        <datalist id={`${id}-list`}>
          {suggestions.map((suggestion) => (
            <option key={suggestion} value={suggestion} />
          ))}
        </datalist>
      )}
    </div>
  );
}

/** It is always there, since a screen reader announces only what changes inside a region that it already knows. */
export function Problem({ text }: { text: string | undefined }): JSX.Element {
  return (
    <p class="problem" aria-live="polite">
      {text && sentence(text)}
    </p>
  );
}

interface ProgressProps {
  label: string;
  /** From 0 to 1. */
  share: number;
  onCancel(): void;
}

export function Progress({ label, share, onCancel }: ProgressProps): JSX.Element {
  return (
    <div class="tool-progress">
      <p>
        {label} <span class="quiet">{Math.floor(100 * share)} %</span>
      </p>
      <progress aria-label={label} value={share} />
      <Button onClick={onCancel}>Cancel</Button>
      <span class="unseen" role="status">
        {label}: {25 * Math.floor(4 * share)} %
      </span>
    </div>
  );
}

export type Facts = readonly (readonly [name: string, value: ComponentChildren])[];

/** Names and values in two columns. Those that are not known are left out. */
export function FactList({ facts }: { facts: Facts }): JSX.Element {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => (value ?? '') !== '')
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
