import type { SettingGroup } from '../spec.js';

export const PANEL_SETTINGS = {
  title: 'Panel',
  settings: {},
} as const satisfies SettingGroup;
