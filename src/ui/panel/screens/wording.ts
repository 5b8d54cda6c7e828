// States and figures as the screens put them.

import type { InputStatus } from '../../../engine/status.js';
import { inputTitle, kindOf } from '../../../engine/sync/inputs.js';
import type { BoxStatus } from '../../box.js';
import { warningsBesideDevices } from '../../warnings.js';
import { SYMBOLS } from '../draw/glyphs.js';
import type { Badge, Row } from '../page.js';
import type { ScreenContext } from './screen.js';

export const NO_TIMECODE = '--:--:--:--';

const SILENT_DBFS = -90;
/** Timecode is good without these, so their absence hides no warning. */
const PANEL_ROLES = ['display', 'buttons', 'LEDs'];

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

export function sourceTitle({ source, input }: BoxStatus): string {
  if (source === 'internal') return 'Internal';
  return input ? inputTitle(input) : 'No source';
}

export function rateTitle(rate: string | null): string {
  if (rate === null) return '';
  return rate.endsWith('df') ? rate.replace('df', ' DF') : `${rate} fps`;
}

/** Such as `-18 dBFS`, or a dash when there is nothing to measure. */
export function figure(value: number | null | undefined, unit: string, decimals = 0): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '-';
  return `${value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '')} ${unit}`;
}

export function levelTitle(levelDbfs: number | null | undefined): string {
  return (levelDbfs ?? 0) <= SILENT_DBFS ? 'silent' : figure(levelDbfs, 'dBFS');
}

export function signedFigure(value: number | null | undefined, unit: string, decimals = 0): string {
  return figure(value, unit, decimals).replace(/^(?=[\d.]*[1-9])/, '+');
}

/** Whole seconds as `M:SS` or `H:MM:SS`. */
export function clockTime(seconds: number): string {
  const two = (value: number): string => String(Math.floor(value) % 60).padStart(2, '0');
  if (seconds < 3600) return `${Math.floor(seconds / 60)}:${two(seconds)}`;
  return `${Math.floor(seconds / 3600)}:${two(seconds / 60)}:${two(seconds)}`;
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
  const missingRow: Row = { label: `Missing: ${missing.join(', ')}`, tone: 'bad' };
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
