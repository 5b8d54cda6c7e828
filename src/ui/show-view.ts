// The show at the output's position, and its words. The panel, the API and the console share them.

import type { CompiledShow } from '../engine/cues/compile.js';
import { carryFrame } from '../engine/cues/labels.js';
import { type CueView, filterShow, type ShowView, viewShow } from '../engine/cues/view.js';
import type { Settings } from '../engine/settings/schema.js';
import { parseDurationS } from '../engine/settings/timecodes.js';
import type { EngineStatus } from '../engine/status.js';
import { parseRate } from '../engine/timecode/rate.js';
import { clockTime } from './wording.js';

export interface Viewpoint {
  readonly status: Pick<EngineStatus, 'frame' | 'rate' | 'framesPerSecond'>;
  readonly settings: Pick<Settings, 'cues.standby' | 'cues.go'>;
  /** Several are separated by commas, and empty is all. */
  readonly department: string;
  readonly laterCount: number;
}

const NO_SHOW: ShowView = { previous: null, current: null, next: null, later: [], song: null };
/** Keeps a time that is a whole number but for rounding from being rounded up. */
const TOLERANCE = 1e-6;

const lastFiltered = new WeakMap<CompiledShow, { readonly department: string; readonly show: CompiledShow }>();

function filtered(compiled: CompiledShow, department: string): CompiledShow {
  const last = lastFiltered.get(compiled);
  if (last?.department === department) return last.show;
  const show = filterShow(compiled, department);
  lastFiltered.set(compiled, { department, show });
  return show;
}

export function viewFrom(compiled: CompiledShow | null | undefined, viewpoint: Viewpoint): ShowView {
  if (!compiled) return NO_SHOW;
  const { status, settings, department, laterCount } = viewpoint;
  const { rate } = compiled;
  const frame = status.frame === null || !status.rate ? null : carryFrame(status.frame, parseRate(status.rate), rate);
  // Cues do not come while the time stands or runs back.
  const warningS = (key: keyof typeof settings): number =>
    status.framesPerSecond > 0 ? parseDurationS(settings[key], rate) : 0;
  return viewShow(filtered(compiled, department), frame, {
    standbyS: warningS('cues.standby'),
    goS: warningS('cues.go'),
    laterCount,
  });
}

export function cueTitle(cue: Pick<CueView, 'number' | 'name' | 'timecode'> | null, otherwise = ''): string {
  return cue ? `${cue.number}  ${cue.name}`.trim() || cue.timecode : otherwise;
}

/** Rounded up, so that it reaches zero on the instant and not before. */
export function wholeSeconds(seconds: number): string {
  return clockTime(Math.max(0, Math.ceil(seconds - TOLERANCE)));
}

export function tenths(seconds: number): string {
  const count = Math.max(0, Math.ceil(seconds * 10 - TOLERANCE));
  return count >= 36_000 ? wholeSeconds(seconds) : `${clockTime(count / 10)}.${count % 10}`;
}
