import { SYMBOLS } from '../draw/glyphs.js';
import type { Badge, Page, Row } from '../page.js';
import type { PanelCue, ShowNow } from '../show-source.js';
import type { Screen, ScreenContext } from './screen.js';
import { alertOf, clockTime, NO_TIMECODE, rateTitle, stateBadge } from './wording.js';

const NO_SHOW: ShowNow = { previous: null, current: null, upcoming: [], warning: null, song: null, music: null };

const WARNINGS = {
  standby: { symbol: SYMBOLS.warning, text: 'STANDBY', tone: 'caution', solid: true },
  go: { symbol: SYMBOLS.play, text: 'GO', tone: 'good', solid: true },
} as const satisfies Record<string, Badge>;

function showOf({ show, settings }: ScreenContext): ShowNow {
  return show?.now(settings['panel.department'] || null) ?? NO_SHOW;
}

/** A TimeKeeper with an empty show keeps the cue screens out of the way. */
export function hasCues({ show, settings }: ScreenContext): boolean {
  if (!show) return false;
  if (settings.product !== 'timekeeper' || show.armed()) return true;
  const { current, upcoming, song, music } = show.now(null);
  return Boolean(current ?? upcoming[0] ?? song ?? music);
}

function cueTitle(cue: PanelCue | null | undefined, otherwise = '-'): string {
  return cue ? `${cue.number} ${cue.name}`.trim() : otherwise;
}

/** In tenths, rounded up so that it reaches zero on the cue and not before. From an hour on, in whole seconds. */
function countdown(seconds: number): string {
  const tenths = Math.max(0, Math.ceil(seconds * 10 - 1e-6));
  return tenths >= 36_000 ? clockTime(Math.ceil(tenths / 10)) : `${clockTime(tenths / 10)}.${tenths % 10}`;
}

function dueOf({ inS, timecode }: PanelCue): string {
  return inS === null ? timecode : clockTime(Math.max(0, Math.ceil(inS - 1e-6)));
}

function armWord({ show }: ScreenContext): string {
  return show?.armed() ? 'ARMED' : 'SAFE';
}

function nextRow(next: PanelCue, { warning }: ShowNow): Row {
  const value = next.inS === null ? next.timecode : countdown(next.inS);
  if (!warning) return { label: cueTitle(next), value };
  return { label: `${WARNINGS[warning].symbol} ${cueTitle(next)}`, value, tone: WARNINGS[warning].tone };
}

export const CUE_LIST_SCREEN: Screen = {
  name: 'cue-list',
  offered: hasCues,
  page(context): Page {
    const show = showOf(context);
    const [next, ...later] = show.upcoming;
    const heading = { title: context.settings['panel.department'] || 'Cues', note: armWord(context) };
    if (!show.current && !next) return { kind: 'list', ...heading, rows: [{ label: 'No cues', tone: 'dim' }] };
    const rows: Row[] = [
      { label: cueTitle(show.previous, ''), tone: 'dim' },
      { label: cueTitle(show.current, 'Before the first cue'), aside: show.current?.timecode },
      next ? nextRow(next, show) : { label: 'End of the list', tone: 'dim' },
      ...later.slice(0, 4).map((cue) => ({ label: cueTitle(cue), value: dueOf(cue) })),
    ];
    return { kind: 'list', ...heading, rows, selected: 1, pinned: true };
  },
};

export const COUNTDOWN_SCREEN: Screen = {
  name: 'countdown',
  offered: hasCues,
  page(context): Page {
    const { current, upcoming, warning } = showOf(context);
    const next = upcoming.at(0);
    const state = stateBadge(context.status);
    // A warning is only worth acting on while the time runs.
    const warned = context.status.motion === 'running' ? warning : null;
    const badge = warned ? WARNINGS[warned] : state;
    return {
      kind: 'readout',
      badge,
      note: armWord(context),
      digits: next && next.inS !== null ? countdown(next.inS) : '-:--.-',
      tone: warned || state.tone !== 'good' ? badge.tone : 'plain',
      inverse: warned === 'go',
      caption: { label: `Next: ${cueTitle(next, 'no more cues')}` },
      alert: alertOf(context),
      footer: { label: `Now: ${cueTitle(current)}` },
      fields: [
        { label: 'Due at', value: next?.timecode ?? '-' },
        { label: 'Department', value: next?.department || context.settings['panel.department'] || '-' },
      ],
    };
  },
};

export const SHOW_SCREEN: Screen = {
  name: 'show',
  offered: hasCues,
  page(context): Page {
    const { status, blink } = context;
    const show = showOf(context);
    const { song, music, upcoming } = show;
    const badge = stateBadge(status);
    return {
      kind: 'readout',
      badge,
      note: music ? `${music.bar} | ${music.beat}` : rateTitle(status.rate),
      digits: status.timecode ?? NO_TIMECODE,
      tone: badge.tone,
      inverse: status.lost && blink,
      caption: { label: song?.name ?? 'No song', value: song ? `-${clockTime(Math.ceil(song.remainingS))}` : '' },
      alert: alertOf(context),
      footer: upcoming.length > 0 ? nextRow(upcoming[0], show) : { label: 'No more cues', tone: 'dim' },
      fields: [
        { label: 'Rate', value: rateTitle(status.rate) || '-' },
        { label: 'Cues', value: armWord(context), tone: context.show?.armed() ? 'caution' : 'plain' },
        { label: 'Now', value: show.current ? show.current.number || show.current.name : '-' },
      ],
    };
  },
};
