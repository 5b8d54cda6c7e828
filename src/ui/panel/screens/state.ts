// What every screen says of the box: its state, what is wrong, and which inputs matter.

import type { InputStatus } from '../../../engine/status.js';
import { kindOf } from '../../../engine/sync/inputs.js';
import type { BoxStatus } from '../../box.js';
import { warningsBesideDevices } from '../../warnings.js';
import { keyInWords } from '../../wording.js';
import { SYMBOLS } from '../draw/glyphs.js';
import type { Badge, Row } from '../page.js';
import type { ScreenContext } from './screen.js';

/** Timecode is good without these, so their absence hides no warning. */
const PANEL_ROLES = ['display', 'buttons', 'leds'];

const BADGES = {
  waiting: { symbol: SYMBOLS.waiting, text: 'NO INPUT', tone: 'dim', solid: false },
  locked: { symbol: SYMBOLS.lock, text: 'LOCKED', tone: 'good', solid: true },
  freewheel: { symbol: SYMBOLS.freewheel, text: 'FREEWHEEL', tone: 'caution', solid: false },
  jammed: { symbol: SYMBOLS.jam, text: 'JAM', tone: 'accent', solid: false },
  generating: { symbol: SYMBOLS.play, text: 'GENERATE', tone: 'good', solid: true },
  stopped: { symbol: SYMBOLS.stop, text: 'STOPPED', tone: 'plain', solid: false },
  held: { symbol: SYMBOLS.hold, text: 'HOLD', tone: 'plain', solid: false },
  lost: { symbol: SYMBOLS.lost, text: 'LOST', tone: 'bad', solid: true },
} as const satisfies Record<string, Badge>;

export function stateBadge({ state, lost, motion }: BoxStatus): Badge {
  if (lost) return BADGES.lost;
  return motion === 'held' ? BADGES.held : BADGES[state];
}

/** The outputs that are silenced one by one. */
function mutedOutputs({ settings }: ScreenContext): string[] {
  const muted = Object.entries(settings).filter(([key, value]) => key.endsWith('.mute') && value === true);
  return muted.map(([key]) => key.slice(0, -'.mute'.length).toUpperCase());
}

/** The one thing that most needs the operator's attention. */
export function alertOf(context: ScreenContext): Row | undefined {
  const { settings, status } = context;
  if (settings['output.mute']) return { label: 'OUTPUTS MUTED', tone: 'bad' };
  const missing = status.devices.flatMap(({ role, state }) => (state === 'missing' ? [role] : []));
  const missingRow: Row = { label: `Missing: ${missing.map(keyInWords).join(', ')}`, tone: 'bad' };
  if (missing.some((role) => !PANEL_ROLES.includes(role))) return missingRow;
  const muted = mutedOutputs(context);
  if (muted.length > 0) return { label: `${muted.join(', ')} MUTED`, tone: 'caution' };
  const [warning] = warningsBesideDevices(status);
  if (warning) return { label: warning, tone: 'caution' };
  return missing.length > 0 ? missingRow : undefined;
}

/** The input that is followed, then the LTC jacks and any other that has carried timecode. */
export function inputsOfInterest({ inputs, input: followed }: BoxStatus): InputStatus[] {
  const others = inputs.filter(({ name, seen }) => name !== followed && (seen || kindOf(name) === 'ltc'));
  return [...inputs.filter(({ name }) => name === followed), ...others];
}
