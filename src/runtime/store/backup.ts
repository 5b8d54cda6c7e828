// A backup is the settings file without its secrets.
import { at, InputError, quote } from '../../engine/errors.js';
import { applyPatch, parsePatch } from '../../engine/settings/change.js';
import { DEFAULT_SETTINGS } from '../../engine/settings/schema.js';
import { type Fields, formatDocument, openEnvelope } from './document-format.js';
import {
  isInPresets,
  isKnown,
  isPublic,
  isRestored,
  MAX_PRESETS,
  parsePresetName,
  pick,
  SETTINGS_FORMAT,
  type SettingsFile,
} from './settings-file.js';

export interface Backup extends SettingsFile {
  /** Keys that this release does not know. */
  readonly skipped: string[];
}

export function formatBackup({ settings, presets }: SettingsFile): string {
  return formatDocument(SETTINGS_FORMAT, { settings: pick(settings, isPublic), presets });
}

function checked(values: Fields): Fields {
  applyPatch(DEFAULT_SETTINGS, values);
  return parsePatch(values);
}

async function read(bytes: Uint8Array): Promise<Backup> {
  const { version, fields } = await openEnvelope(bytes, SETTINGS_FORMAT);
  if (version > SETTINGS_FORMAT.version) throw new InputError('it is from a newer release; update this box first');
  const { settings, presets } = SETTINGS_FORMAT.parse(fields, version);
  const entries = Object.entries(presets).map(([name, values]) => [parsePresetName(name), values] as const);
  if (entries.length > MAX_PRESETS) throw new InputError(`it has more than ${MAX_PRESETS} presets`);
  const keys = new Set([settings, ...Object.values(presets)].flatMap(Object.keys));
  return {
    settings: checked(pick(settings, isRestored)),
    presets: Object.fromEntries(
      entries.map(([name, values]) => [name, at(`preset ${quote(name)}`, () => checked(pick(values, isInPresets)))]),
    ),
    skipped: [...keys].filter((key) => !isKnown(key)),
  };
}

/** Checks all of a backup, and keeps what a restore takes from it. */
export async function parseBackup(bytes: Uint8Array): Promise<Backup> {
  try {
    return await read(bytes);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`the backup cannot be used: ${error.message}`) : error;
  }
}
