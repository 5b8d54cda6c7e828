import type { SettingGroup } from '../spec.js';

export const DEVICE_SETTINGS = {
  title: 'Devices',
  settings: {},
} as const satisfies SettingGroup;
