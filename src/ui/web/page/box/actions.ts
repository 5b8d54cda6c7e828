// What the operator does to the box, with the questions that go first.
import type { Command } from '../../../../engine/commands.js';
import { SETTING_SPECS } from '../../../../engine/settings/schema.js';
import type { SettingValue } from '../../../../engine/settings/spec.js';
import { confirm } from '../components/dialogs.js';
import { status } from './live.js';
import { pin } from './pin.js';
import { ApiError, attempt, request } from './request.js';

export type Patch = Readonly<Record<string, SettingValue>>;

const DISK_FAILED = 507;

export function command(given: Command): Promise<boolean> {
  return attempt(request('POST', '/api/command', given));
}

/** True at once if no output is running. `what` starts a sentence, such as "Loading a preset". */
export async function mayDisrupt(what: string, action: string): Promise<boolean> {
  if (status.value?.motion !== 'running') return true;
  return confirm({ title: 'Timecode is running', text: `${what} can make the outputs jump or stop.`, action });
}

function mayApply(patch: Patch): Promise<boolean> | boolean {
  const unmutes = (key: string): boolean => key.endsWith('.mute') && patch[key] === false;
  const specs = Object.keys(patch).flatMap((key) => (unmutes(key) ? [] : (SETTING_SPECS.get(key) ?? [])));
  const labels = specs.filter((spec) => spec.disrupts).map((spec) => `“${spec.label}”`);
  return labels.length === 0 || mayDisrupt(`Changing ${labels.join(', ')}`, 'Change');
}

async function store(patch: Patch): Promise<void> {
  try {
    await request('PATCH', '/api/settings', patch);
  } catch (error) {
    if (!(error instanceof ApiError) || error.status !== DISK_FAILED) throw error;
    const text = `The box ${error.message}. The change can still hold until the box restarts.`;
    if (!(await confirm({ title: 'The change was not stored', text, action: 'Use without storing' }))) throw error;
    await request('PATCH', '/api/settings?store=false', patch);
  }
}

/** Resolves with false if the operator thinks better of it. Rejects with an ApiError. */
export async function changeSettings(patch: Patch): Promise<boolean> {
  if (!(await mayApply(patch))) return false;
  await store(patch);
  if ('web.pin' in patch) pin.set(String(patch['web.pin']).trim());
  return true;
}
