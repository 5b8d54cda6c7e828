// One setting's row of the form, made from its spec.
import type { JSX } from 'preact';
import type { SettingSpec, SettingValue } from '../../../../../engine/settings/spec.js';
import { sentence } from '../../../../wording.js';
import { Button } from '../../components/controls.js';

export interface FieldProps {
  name: string;
  spec: SettingSpec;
  /** Undefined for a secret, which the box never sends. */
  value: SettingValue | undefined;
  edited: boolean;
  /** A secret that has been given a value. */
  secretSet: boolean;
  unstored: boolean;
  problem: string | undefined;
  onEdit(value: SettingValue): void;
}

const PLACEHOLDERS: Partial<Record<SettingSpec['type'], string>> = {
  timecode: 'HH:MM:SS:FF',
  endpoint: 'HOST:PORT or off',
  duration: 'Such as 2s or 500ms',
};

function Order({ name, value, choices, onEdit }: FieldProps & { choices: readonly string[] }): JSX.Element {
  const chosen = String(value).split(',').filter(Boolean);
  const toggle = (choice: string): string[] =>
    chosen.includes(choice) ? chosen.filter((other) => other !== choice) : [...chosen, choice];
  const raise = (at: number): string[] => chosen.toSpliced(at - 1, 2, chosen[at], chosen[at - 1]);
  return (
    <ol class="order" aria-labelledby={`${name}-label`}>
      {[...new Set([...chosen, ...choices])].map((choice, at) => (
        <li key={choice}>
          <label>
            <input type="checkbox" checked={at < chosen.length} onChange={() => onEdit(toggle(choice).join(','))} />
            {choice}
          </label>
          {at > 0 && at < chosen.length && (
            <Button icon="up" aria-label={`Move ${choice} up`} onClick={() => onEdit(raise(at).join(','))} />
          )}
        </li>
      ))}
    </ol>
  );
}

function Control(props: FieldProps): JSX.Element {
  const { name, spec, value, secretSet, problem, onEdit } = props;
  const common = { id: name, 'aria-describedby': `${name}-help`, 'aria-invalid': problem !== undefined };
  if (spec.type === 'order') return <Order {...props} choices={spec.choices} />;
  if (spec.type === 'switch')
    return (
      <input {...common} type="checkbox" class="switch" checked={value === true} onChange={() => onEdit(!value)} />
    );
  if (spec.type === 'choice') {
    return (
      <select {...common} value={String(value)} onChange={({ currentTarget }) => onEdit(currentTarget.value)}>
        {spec.choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    );
  }
  const typed = {
    ...common,
    class: 'mono',
    value: String(value ?? ''),
    spellcheck: false,
    onInput: ({ currentTarget }: { currentTarget: HTMLInputElement }) => onEdit(currentTarget.value),
  };
  if (spec.secret) {
    const placeholder = secretSet && value === undefined ? 'Set, and hidden' : 'Not set';
    return <input {...typed} type="password" autocomplete="new-password" placeholder={placeholder} />;
  }
  if (spec.type !== 'number')
    return (
      <input {...typed} type="text" autocomplete="off" autocapitalize="off" placeholder={PLACEHOLDERS[spec.type]} />
    );
  return (
    <span class="with-unit">
      <input {...typed} type="number" min={spec.min} max={spec.max} step={spec.step} />
      {spec.unit && <span class="quiet">{spec.unit}</span>}
    </span>
  );
}

export function Field(props: FieldProps): JSX.Element {
  const { name, spec, value, edited, secretSet, unstored, problem, onEdit } = props;
  const atDefault = value === undefined ? !secretSet : String(value) === String(spec.default);
  return (
    <div class="field" data-edited={edited}>
      <div class="field-about">
        <div class="row">
          <label id={`${name}-label`} for={name}>
            {spec.label}
          </label>
          <code>{name}</code>
          {unstored && <span class="tag caution">This run only</span>}
        </div>
        <p id={`${name}-help`} class="quiet">
          {spec.help}
        </p>
      </div>
      <div class="field-control">
        <Control {...props} />
        {problem && (
          <p class="problem" role="alert">
            {sentence(problem)}
          </p>
        )}
      </div>
      <div class="field-default">
        {!atDefault && (
          <Button aria-label={`Default for ${name}`} title={String(spec.default)} onClick={() => onEdit(spec.default)}>
            Default
          </Button>
        )}
      </div>
    </div>
  );
}
