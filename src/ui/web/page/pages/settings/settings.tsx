// Every setting. Edits wait until they are applied together, so a half-typed value never reaches a show.
import './settings.css';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../../../../engine/errors.js';
import { SETTING_GROUPS } from '../../../../../engine/settings/schema.js';
import type { SettingGroup, SettingSpec, SettingValue } from '../../../../../engine/settings/spec.js';
import { changeSettings, type Patch } from '../../box/actions.js';
import { useSettings } from '../../box/live.js';
import { Observable, useValue } from '../../box/observable.js';
import { ApiError } from '../../box/request.js';
import { route } from '../../box/route.js';
import { Button, Card, Empty } from '../../components/controls.js';
import { toast } from '../../components/toasts.js';
import { Field } from './field.js';
import { followConsole, mayMove } from './moving.js';

/** They outlast a visit to another page. */
const edits = new Observable<Patch>({});
const fault = new Observable<{ key: string; problem: string } | null>(null);

function idOf({ title }: SettingGroup): string {
  return title.toLowerCase().replace(/\W+/g, '-');
}

function discard(): void {
  edits.set({});
  fault.set(null);
}

function showFault(error: unknown): void {
  const key = error instanceof ApiError ? error.key : undefined;
  const group = SETTING_GROUPS.find(({ settings }) => key && key in settings);
  if (!key || !group) {
    toast(messageOf(error), 'bad');
    return;
  }
  fault.set({ key, problem: messageOf(error).slice(`${key}: `.length) });
  location.hash = `#/settings/${idOf(group)}`;
  setTimeout(() => document.getElementById(key)?.focus(), 50);
}

async function apply(): Promise<void> {
  const patch = edits.value;
  if (Object.keys(patch).length === 0 || !(await mayMove(patch)) || !(await changeSettings(patch))) return;
  // What was typed while the box was answering stays.
  edits.set(Object.fromEntries(Object.entries(edits.value).filter(([key, value]) => patch[key] !== value)));
  fault.set(null);
  toast('The settings are in force.');
  followConsole(patch);
}

function Group({ title, fields }: { title: string; fields: [string, SettingSpec][] }): JSX.Element | null {
  const [state, edited, faulty] = [useSettings(), useValue(edits), useValue(fault)];
  if (!state) return null;
  function edit(key: string, value: SettingValue): void {
    const { [key]: _, ...others } = edits.value;
    const unchanged = key in (state?.values ?? {}) && String(value) === String(state?.values[key]);
    edits.set(unchanged ? others : { ...others, [key]: value });
    if (faulty?.key === key) fault.set(null);
  }
  return (
    <Card title={title}>
      <div>
        {fields.map(([key, spec]) => (
          <Field
            key={key}
            name={key}
            spec={spec}
            value={edited[key] ?? state.values[key]}
            edited={key in edited}
            secretSet={state.secretsSet.includes(key)}
            unstored={state.unstored.includes(key)}
            problem={faulty?.key === key ? faulty.problem : undefined}
            onEdit={(value) => edit(key, value)}
          />
        ))}
      </div>
    </Card>
  );
}

function ApplyBar(): JSX.Element | null {
  const keys = Object.keys(useValue(edits));
  if (keys.length === 0) return null;
  return (
    <div class="row apply-bar">
      <span>
        Not yet applied: <span class="mono">{keys.join(', ')}</span>
      </span>
      <Button onClick={discard}>Discard</Button>
      <Button type="submit" solid>
        Apply
      </Button>
    </div>
  );
}

export default function SettingsPage(): JSX.Element {
  const [search, setSearch] = useState('');
  const [wanted, [, groupId]] = [search.trim().toLowerCase(), useValue(route).split('/')];
  const current = wanted ? null : (SETTING_GROUPS.find((group) => idOf(group) === groupId) ?? SETTING_GROUPS[0]);
  const matches = ([key, { label, help }]: [string, SettingSpec]): boolean =>
    `${key} ${label} ${help}`.toLowerCase().includes(wanted);
  const shown = (current ? [current] : SETTING_GROUPS)
    .map(({ title, settings }) => ({ title, fields: Object.entries(settings).filter(matches) }))
    .filter(({ fields }) => fields.length > 0);
  function submit(event: Event): void {
    event.preventDefault();
    apply().catch(showFault);
  }
  return (
    <div class="settings">
      <nav aria-label="Groups of settings">
        <input
          type="search"
          class="setting-search"
          aria-label="Find a setting"
          placeholder="Find a setting"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        {SETTING_GROUPS.map((group) => (
          <a
            key={group.title}
            href={`#/settings/${idOf(group)}`}
            aria-current={group === current ? 'true' : undefined}
            onClick={() => setSearch('')}
          >
            {group.title}
          </a>
        ))}
      </nav>
      <form noValidate onSubmit={submit}>
        {shown.map((group) => (
          <Group key={group.title} {...group} />
        ))}
        {shown.length === 0 && <Empty>No setting matches.</Empty>}
        <ApplyBar />
      </form>
    </div>
  );
}
