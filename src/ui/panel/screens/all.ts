import type { Screen } from './screen.js';
import { TIMECODE_SCREEN } from './timecode.js';

/** In the order of the View button. */
export const SCREENS: readonly Screen[] = [TIMECODE_SCREEN];
