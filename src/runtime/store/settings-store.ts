// The settings in force: the stored ones, under those that hold for this run only.
import { join } from 'node:path';
import { InputError, messageOf, quote } from '../../engine/errors.js';
import { applyPatch, parsePatch, type SettingsPatch } from '../../engine/settings/change.js';
import { DEFAULT_SETTINGS, type SettingKey, type Settings } from '../../engine/settings/schema.js';
import type { Presets, SettingsService } from '../../ui/box.js';
import { formatBackup, parseBackup } from './backup.js';
import type { Fields } from './document-format.js';
import {
  isInPresets,
  isRestored,
  MAX_PRESETS,
  newPin,
  parsePresetName,
  pick,
  SETTINGS_FORMAT,
  type SettingsFile,
  settingsFrom,
} from './settings-file.js';
import { type Report, StoredDocument } from './stored-document.js';

export interface StoreOptions {
  readonly folder: string;
  /** From `--set`. */
  readonly overrides?: SettingsPatch;
  /** From `--default`. They lie under what is stored, and a factory reset goes back to them. */
  readonly defaults?: SettingsPatch;
  /** Hears of damaged files and failed writes, from the moment of opening. */
  readonly report: Report;
}

/** A change resolves only after the promise that a listener returns, so "in force" can wait for another thread. */
type Listener = (settings: Settings) => unknown;

/** Throws only for overrides or defaults that will not do, with an InputError. */
export async function openSettings({
  folder,
  overrides = {},
  defaults = {},
  report,
}: StoreOptions): Promise<SettingsStore> {
  const forThisRun = parsePatch(overrides);
  const factory = applyPatch(DEFAULT_SETTINGS, defaults);
  const document = await StoredDocument.open(join(folder, 'settings.json'), SETTINGS_FORMAT, report);
  return new SettingsStore(document, forThisRun, report, factory, folder);
}

export class SettingsStore implements SettingsService {
  current: Settings;
  private file: SettingsFile & { readonly pin: string };
  private readonly listeners = new Set<Listener>();
  private queue: Promise<unknown> = Promise.resolve();

  readonly presets: Presets = {
    names: () => Object.keys(this.file.presets).sort(),
    save: (name) => this.inTurn(() => this.savePreset(parsePresetName(name))),
    load: (name) => this.inTurn(() => this.replace(isInPresets, this.file.presets[this.existingPreset(name)])),
    remove: (name) => this.inTurn(() => this.removePreset(this.existingPreset(name))),
  };

  constructor(
    private readonly document: StoredDocument<SettingsFile>,
    private overrides: Fields,
    private readonly report: Report,
    private readonly defaults: Settings,
    readonly folder: string,
  ) {
    const found = document.content;
    this.file = { settings: {}, presets: {}, ...found, pin: found?.pin ?? newPin() };
    const stored = settingsFrom(
      this.file.settings,
      ({ message }) =>
        report({
          kind: 'storage',
          severity: 'warning',
          message: `A stored setting is left at its default: ${message}`,
        }),
      defaults,
    );
    this.current = applyPatch(stored, overrides);
    // The outputs do not wait for a new box's first write. If it fails, that is reported.
    if (!found?.pin) this.inTurn(() => this.store({})).catch(() => undefined);
  }

  get pin(): string {
    return this.current['web.pin'] || this.file.pin;
  }

  onChange(listener: Listener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  change(patch: SettingsPatch): Promise<void> {
    return this.inTurn(async () => {
      const next = applyPatch(this.current, patch);
      await this.store({ settings: { ...this.file.settings, ...parsePatch(patch) } });
      this.overrides = pick(this.overrides, (key) => !Object.hasOwn(patch, key));
      await this.enforce(next);
    });
  }

  /** As `--set` does. It is the way to work a box whose disk has failed. */
  changeForThisRun(patch: SettingsPatch): Promise<void> {
    return this.inTurn(() => {
      const next = applyPatch(this.current, patch);
      this.overrides = { ...this.overrides, ...parsePatch(patch) };
      return this.enforce(next);
    });
  }

  /** The keys whose values hold for this run only. */
  unstoredKeys(): string[] {
    return Object.keys(this.overrides);
  }

  /** What holds for this run stays, since it may be what names the devices and the console's address. */
  factoryReset(): Promise<void> {
    return this.inTurn(async () => {
      await this.store({ settings: {}, presets: {} });
      await this.enforce(settingsFrom(this.overrides, () => undefined, this.defaults));
    });
  }

  backup(): string {
    return formatBackup(this.file);
  }

  /** Replaces the settings and presets, or changes nothing. Resolves with the keys that this release does not know. */
  restore(bytes: Uint8Array): Promise<string[]> {
    return this.inTurn(async () => {
      const { settings, presets, skipped } = await parseBackup(bytes);
      await this.replace(isRestored, settings, presets);
      return skipped;
    });
  }

  /** Resolves once every change asked for so far has ended. */
  async settled(): Promise<void> {
    await this.queue;
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async store(changes: Partial<Omit<SettingsFile, 'pin'>>): Promise<void> {
    const file = { ...this.file, ...changes };
    await this.document.save(file).catch((error) => {
      this.report({ kind: 'storage', severity: 'error', message: messageOf(error) });
      throw error;
    });
    this.file = file;
  }

  private async enforce(settings: Settings): Promise<void> {
    this.current = settings;
    const outcomes = await Promise.allSettled([...this.listeners].map(async (listener) => listener(settings)));
    for (const outcome of outcomes) {
      if (outcome.status === 'rejected')
        this.report({ kind: 'settings', severity: 'error', message: messageOf(outcome.reason) });
    }
  }

  /** Gives each key that is `covered` its value in `values`, or its default. */
  private async replace(covered: (key: string) => boolean, values: Fields, presets = this.file.presets): Promise<void> {
    const taken = pick(values, covered);
    // A device that was named for this run only is not part of a show's set-up, so it stays.
    const overrides = pick(this.overrides, (key) => !isInPresets(key));
    const next = applyPatch(this.current, { ...pick<unknown>(this.defaults, covered), ...taken, ...overrides });
    await this.store({ settings: { ...pick(this.file.settings, (key) => !covered(key)), ...taken }, presets });
    this.overrides = overrides;
    await this.enforce(next);
  }

  private existingPreset(typed: string): string {
    const name = typed.trim().normalize();
    if (Object.hasOwn(this.file.presets, name)) return name;
    throw new InputError(`there is no preset called ${quote(typed)}`);
  }

  private savePreset(name: string): Promise<void> {
    const differs = (key: string): boolean => this.current[key as SettingKey] !== this.defaults[key as SettingKey];
    const values = pick<unknown>(this.current, (key) => isInPresets(key) && differs(key));
    const presets = { ...this.file.presets, [name]: values };
    if (Object.keys(presets).length > MAX_PRESETS)
      throw new InputError(`the box holds ${MAX_PRESETS} presets at most; remove one first`);
    return this.store({ presets });
  }

  private removePreset(name: string): Promise<void> {
    return this.store({ presets: pick(this.file.presets, (other) => other !== name) });
  }
}
