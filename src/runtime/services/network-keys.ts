import { ADDRESS_SETTINGS } from '../../engine/settings/groups/address.js';
import { SETTING_SPECS, type SettingKey } from '../../engine/settings/schema.js';

/** The settings that say where the box listens. */
export const PORT_KEYS = [...SETTING_SPECS]
  .filter(([key, { type }]) => key.endsWith('.listen') || (key.endsWith('.port') && type === 'number'))
  .map(([key]) => key as SettingKey);

export const NETWORK_KEYS = [...(Object.keys(ADDRESS_SETTINGS.settings) as SettingKey[]), ...PORT_KEYS];

/** Only the image sets it, so that no other computer's network is ever touched. */
export function networkRequestPath(): string {
  return process.env.TIMEKEEPER_NETWORK_REQUEST_FILE ?? '';
}
