// What the settings file and a backup hold.
import { randomInt } from 'node:crypto';
import { InputError, quote } from '../../engine/errors.js';
import { applyPatch, SettingError } from '../../engine/settings/change.js';
import { ADDRESS_SETTINGS } from '../../engine/settings/groups/address.js';
import { DEVICE_SETTINGS } from '../../engine/settings/groups/devices.js';
import { PANEL_SETTINGS } from '../../engine/settings/groups/panel.js';
import { WEB_SETTINGS } from '../../engine/settings/groups/web.js';
import { DEFAULT_SETTINGS, SETTING_SPECS, type Settings } from '../../engine/settings/schema.js';
import { type DocumentFormat, type Fields, isFields } from './document-format.js';

/** Other fields, and keys that this release does not know, are carried along. */
export interface SettingsFile {
  /** Only what has been set. */
  readonly settings: Fields;
  readonly presets: Readonly<Record<string, Fields>>;
  /** The PIN made for this box. A backup has none. */
  readonly pin?: string;
}

export const MAX_PRESETS = 100;
const MAX_PRESET_NAME_LENGTH = 40;
const PIN_DIGITS = 6;

function parse(fields: Fields): SettingsFile {
  const { settings, presets = {}, pin } = fields;
  if (!isFields(settings)) throw new InputError('its "settings" is not an object');
  if (!isFields(presets) || !Object.values(presets).every(isFields))
    throw new InputError('its "presets" is not an object of objects');
  const usablePin = typeof pin === 'string' && /^\d{4,}$/.test(pin) ? pin : undefined;
  return { ...fields, settings, presets: presets as SettingsFile['presets'], pin: usablePin };
}

export const SETTINGS_FORMAT: DocumentFormat<SettingsFile> = {
  name: 'timekeeper-settings',
  version: 1,
  maxBytes: 2 ** 20,
  parse,
};

export function newPin(): string {
  return String(randomInt(10 ** PIN_DIGITS)).padStart(PIN_DIGITS, '0');
}

export function pick<Value>(
  values: Readonly<Record<string, Value>>,
  wanted: (key: string) => boolean,
): Record<string, Value> {
  return Object.fromEntries(Object.entries(values).filter(([key]) => wanted(key)));
}

export function isKnown(key: string): boolean {
  return SETTING_SPECS.has(key);
}

/** A key that this release does not know may be a newer one's secret. */
export function isPublic(key: string): boolean {
  return isKnown(key) && !SETTING_SPECS.get(key)?.secret;
}

/** A restore leaves the console where the operator has it open. */
export function isRestored(key: string): boolean {
  return isPublic(key) && !(key in WEB_SETTINGS.settings) && !(key in ADDRESS_SETTINGS.settings);
}

/** A preset is a show's set-up, so it leaves alone what belongs to the box. */
export function isInPresets(key: string): boolean {
  const ofTheBox = key === 'product' || key in DEVICE_SETTINGS.settings || key in PANEL_SETTINGS.settings;
  return isRestored(key) && !ofTheBox;
}

export function parsePresetName(typed: string): string {
  const name = typed.trim().normalize();
  // A browser takes a name of dots alone for a step in the path.
  if (!/^\.{0,2}$/.test(name) && name.length <= MAX_PRESET_NAME_LENGTH && !/\p{Cc}/u.test(name)) return name;
  throw new InputError(`${quote(typed)} is not a preset name; use 1 to ${MAX_PRESET_NAME_LENGTH} characters`);
}

/** The settings that stored values give. One that will not do is left at its default, so that the box still starts. */
export function settingsFrom(
  stored: Fields,
  onUnusable: (error: SettingError) => void,
  defaults: Settings = DEFAULT_SETTINGS,
): Settings {
  const values = pick(stored, isKnown);
  for (;;) {
    try {
      return applyPatch(defaults, values);
    } catch (error) {
      if (!(error instanceof SettingError)) throw error;
      onUnusable(error);
      if (!(error.key in values)) return defaults;
      delete values[error.key];
    }
  }
}
