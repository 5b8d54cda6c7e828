import type { SettingGroup } from '../spec.js';

export const WEB_SETTINGS = {
  title: 'Web',
  settings: {},
} as const satisfies SettingGroup;
