import type { Settings } from '../../../engine/settings/schema.js';
import { COMPARE_SCREEN } from './compare.js';
import { COUNTDOWN_SCREEN, CUE_LIST_SCREEN, SHOW_SCREEN } from './cues.js';
import { EVENTS_SCREEN } from './events.js';
import { DEVICES_SCREEN, SIGNAL_SCREEN } from './health.js';
import { LINK_SCREEN } from './link.js';
import { NETWORK_SCREEN } from './network.js';
import { PROTOCOLS_SCREEN } from './protocols.js';
import type { Screen, ScreenContext } from './screen.js';
import { TIMECODE_SCREEN } from './timecode.js';

/** In the order of the View button. A new screen needs only a place here. */
const SCREENS: readonly Screen[] = [
  CUE_LIST_SCREEN,
  COUNTDOWN_SCREEN,
  SHOW_SCREEN,
  TIMECODE_SCREEN,
  COMPARE_SCREEN,
  SIGNAL_SCREEN,
  EVENTS_SCREEN,
  DEVICES_SCREEN,
  PROTOCOLS_SCREEN,
  LINK_SCREEN,
  NETWORK_SCREEN,
];

const HOMES: Readonly<Record<Settings['product'], Screen>> = {
  timekeeper: TIMECODE_SCREEN,
  cuekeeper: CUE_LIST_SCREEN,
  cuemaster: SHOW_SCREEN,
};

/** The home screen first. */
export function offeredScreens(context: ScreenContext): Screen[] {
  const offered = SCREENS.filter((screen) => screen.offered?.(context) ?? true);
  const home = HOMES[context.settings.product];
  return offered.includes(home) ? [home, ...offered.filter((screen) => screen !== home)] : offered;
}
