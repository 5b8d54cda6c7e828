import type { JSX } from 'preact';
import { attempt, request } from '../../box/request.js';
import { Button, Card, FileButton } from '../../components/controls.js';
import { confirm } from '../../components/dialogs.js';
import { Icon } from '../../components/icon.js';
import { toast } from '../../components/toasts.js';

async function restore(file: File): Promise<void> {
  const text =
    "It replaces this box's settings and presets, and its show if the backup has one. That can make running outputs jump or stop.";
  if (!(await confirm({ title: `Restore ${file.name}?`, text, action: 'Restore' }))) return;
  const { skipped } = await request<{ skipped: string[] }>('POST', '/api/restore', file);
  if (skipped.length === 0) toast('The backup is restored.');
  else toast(`The backup is restored, except for these unknown settings: ${skipped.join(', ')}`, 'caution');
}

async function factoryReset(): Promise<void> {
  const text =
    "It erases every stored setting and preset, but not the show, and can stop running outputs. The console's own address goes back to its default, so this browser may lose it.";
  if (await confirm({ title: 'Reset to factory settings?', text, action: 'Erase and reset' }))
    await attempt(request('POST', '/api/factory-reset'), 'The box has its factory settings.');
}

export function Backup(): JSX.Element {
  return (
    <Card title="Backup">
      <p class="quiet">One file with the stored settings, the presets and the show. It holds no PIN or other secret.</p>
      <div class="row">
        <a class="button" href="api/backup" download>
          <Icon name="download" />
          Download backup
        </a>
        <FileButton accept=".json,application/json" onFile={(file) => attempt(restore(file))}>
          Restore
        </FileButton>
        <Button icon="warning" onClick={factoryReset}>
          Factory reset
        </Button>
      </div>
    </Card>
  );
}
