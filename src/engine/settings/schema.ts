import { ADDRESS_SETTINGS } from './groups/address.js';
import { ARTNET_SETTINGS } from './groups/artnet.js';
import { CLOCK_SETTINGS } from './groups/clock.js';
import { CUE_SETTINGS } from './groups/cues.js';
import { DEVICE_SETTINGS } from './groups/devices.js';
import { GENERATOR_SETTINGS } from './groups/generator.js';
import { LINK_SETTINGS } from './groups/link.js';
import { OSC_SETTINGS } from './groups/osc.js';
import { OUTPUT_SETTINGS } from './groups/outputs.js';
import { PANEL_SETTINGS } from './groups/panel.js';
import { RTP_MIDI_SETTINGS } from './groups/rtp-midi.js';
import { SYNC_SETTINGS } from './groups/sync.js';
import { WEB_SETTINGS } from './groups/web.js';
import type { SettingGroup, SettingSpec, ValuesOf } from './spec.js';

const GROUPS = [
  SYNC_SETTINGS,
  GENERATOR_SETTINGS,
  OUTPUT_SETTINGS,
  CLOCK_SETTINGS,
  CUE_SETTINGS,
  ARTNET_SETTINGS,
  RTP_MIDI_SETTINGS,
  OSC_SETTINGS,
  LINK_SETTINGS,
  DEVICE_SETTINGS,
  PANEL_SETTINGS,
  ADDRESS_SETTINGS,
  WEB_SETTINGS,
] as const;

type Merged<Groups> = Groups extends readonly [infer First extends SettingGroup, ...infer Rest]
  ? ValuesOf<First> & Merged<Rest>
  : unknown;

/** Every setting, as one flat object. */
export type Settings = Merged<typeof GROUPS>;

export type SettingKey = keyof Settings;

/** In the order of the menu. */
export const SETTING_GROUPS: readonly SettingGroup[] = GROUPS;

export const SETTING_SPECS: ReadonlyMap<string, SettingSpec> = new Map(
  SETTING_GROUPS.flatMap((group) => Object.entries(group.settings)),
);

export const DEFAULT_SETTINGS = Object.freeze(
  Object.fromEntries([...SETTING_SPECS].map(([key, spec]) => [key, spec.default])),
) as Settings;
