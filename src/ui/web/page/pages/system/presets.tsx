import type { JSX } from 'preact';
import { mayDisrupt } from '../../box/actions.js';
import { useSettings } from '../../box/live.js';
import { attempt, request } from '../../box/request.js';
import { Button, Card, Entry } from '../../components/controls.js';
import { confirm } from '../../components/dialogs.js';

function pathOf(name: string): string {
  return `/api/presets/${encodeURIComponent(name)}`;
}

async function load(name: string): Promise<void> {
  if (await mayDisrupt('Loading a preset', 'Load'))
    await attempt(request('POST', `${pathOf(name)}/load`), `Loaded “${name}”.`);
}

async function remove(name: string): Promise<void> {
  if (await confirm({ title: `Remove “${name}”?`, text: 'The settings in force stay as they are.', action: 'Remove' }))
    await attempt(request('DELETE', pathOf(name)), `Removed “${name}”.`);
}

export function Presets(): JSX.Element {
  const names = useSettings()?.presets ?? [];
  async function save(typed: string): Promise<boolean> {
    const name = typed.trim();
    const question = { title: `Replace “${name}”?`, text: 'A preset already has this name.', action: 'Replace' };
    if (!name || (names.includes(name) && !(await confirm(question)))) return false;
    return attempt(request('PUT', pathOf(name)), `Saved “${name}”.`);
  }
  return (
    <Card title="Presets">
      <p class="quiet">A preset holds a show's set-up. It leaves the devices, the panel and the console alone.</p>
      <Entry label="Name of the preset" placeholder="Name" action="Save as preset" onEnter={save} />
      <ul class="list">
        {names.map((name) => (
          <li key={name}>
            <span>{name}</span>
            <Button aria-label={`Load ${name}`} onClick={() => load(name)}>
              Load
            </Button>
            <Button icon="cross" aria-label={`Remove ${name}`} title="Remove" onClick={() => remove(name)} />
          </li>
        ))}
      </ul>
    </Card>
  );
}
