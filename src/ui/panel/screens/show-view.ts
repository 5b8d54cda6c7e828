import type { CompiledShow } from '../../../engine/cues/compile.js';
import { carryFrame } from '../../../engine/cues/labels.js';
import { filterShow, type ShowView, viewShow } from '../../../engine/cues/view.js';
import { parseDurationS } from '../../../engine/settings/duration.js';
import { parseRate } from '../../../engine/timecode/rate.js';
import type { ScreenContext } from './screen.js';

const LATER_CUES = 4;
const NO_SHOW: ShowView = { previous: null, current: null, next: null, later: [], song: null };

const lastFiltered = new WeakMap<CompiledShow, { readonly department: string; readonly show: CompiledShow }>();

function filtered(compiled: CompiledShow, department: string): CompiledShow {
  const last = lastFiltered.get(compiled);
  if (last?.department === department) return last.show;
  const show = filterShow(compiled, department);
  lastFiltered.set(compiled, { department, show });
  return show;
}

/** The chosen department's part of the show, at the output's position. */
export function showViewOf({ show, settings, status }: ScreenContext): ShowView {
  const compiled = show?.compiled();
  if (!compiled) return NO_SHOW;
  const { rate } = compiled;
  const frame = status.frame === null || !status.rate ? null : carryFrame(status.frame, parseRate(status.rate), rate);
  return viewShow(filtered(compiled, settings['panel.department']), frame, {
    standbyS: parseDurationS(settings['cues.standby'], rate),
    goS: parseDurationS(settings['cues.go'], rate),
    laterCount: LATER_CUES,
  });
}

/** A TimeKeeper with an empty show keeps the cue screens out of the way. */
export function hasCues({ show, settings }: ScreenContext): boolean {
  if (!show) return false;
  const compiled = show.compiled();
  return settings.product !== 'timekeeper' || show.armed() || Boolean(compiled?.cues.length || compiled?.songs.length);
}
