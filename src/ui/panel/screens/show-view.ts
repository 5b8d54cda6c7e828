import type { ShowView } from '../../../engine/cues/view.js';
import { viewFrom } from '../../show-view.js';
import type { ScreenContext } from './screen.js';

const LATER_CUES = 4;

/** The chosen department's part of the show, at the output's position. */
export function showViewOf({ show, settings, status }: ScreenContext): ShowView {
  return viewFrom(show?.compiled(), {
    status,
    settings,
    department: settings['panel.department'],
    laterCount: LATER_CUES,
  });
}

/** A TimeKeeper with an empty show keeps the cue screens out of the way. */
export function hasCues({ show, settings }: ScreenContext): boolean {
  if (!show) return false;
  const compiled = show.compiled();
  return settings.product !== 'timekeeper' || show.armed() || Boolean(compiled?.cues.length || compiled?.songs.length);
}
