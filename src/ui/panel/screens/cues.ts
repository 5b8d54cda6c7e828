import type { CueView } from '../../../engine/cues/view.js';
import { cueTitle, tenths, wholeSeconds } from '../../show-view.js';
import { NO_TIMECODE, rateTitle } from '../../wording.js';
import { SYMBOLS } from '../draw/glyphs.js';
import type { Badge, Page, Row } from '../page.js';
import type { Screen, ScreenContext } from './screen.js';
import { hasCues, showViewOf } from './show-view.js';
import { alertOf, stateBadge } from './state.js';

const WARNINGS = {
  standby: { symbol: SYMBOLS.warning, text: 'STANDBY', tone: 'caution', solid: true },
  go: { symbol: SYMBOLS.play, text: 'GO', tone: 'good', solid: true },
} as const satisfies Record<string, Badge>;

function warningOf(cue: CueView | null): Badge | null {
  return cue && cue.warning !== 'none' ? WARNINGS[cue.warning] : null;
}

function armWord({ show }: ScreenContext): string {
  return show?.armed() ? 'ARMED' : 'SAFE';
}

function comingRow(cue: CueView, context: ScreenContext, time: (seconds: number) => string): Row {
  if (context.status.frame === null) return { label: cueTitle(cue), aside: cue.timecode };
  const warning = warningOf(cue);
  const label = `${warning?.symbol ?? ''} ${cueTitle(cue)}`.trim();
  return { label, value: time(cue.toGoS), tone: warning?.tone };
}

export const CUE_LIST_SCREEN: Screen = {
  offered: hasCues,
  page(context): Page {
    const { previous, current, next, later } = showViewOf(context);
    const heading = { title: context.settings['panel.department'] || 'Cues', note: armWord(context) };
    if (!current && !next) return { kind: 'list', ...heading, rows: [{ label: 'No cues', tone: 'dim' }] };
    const rows: Row[] = [
      { label: cueTitle(previous), tone: 'dim' },
      { label: cueTitle(current, 'Top of the show'), aside: current?.timecode },
      next ? comingRow(next, context, tenths) : { label: 'No more cues', tone: 'dim' },
      ...later.map((cue) => comingRow(cue, context, wholeSeconds)),
    ];
    return { kind: 'list', ...heading, rows, selected: 1, pinned: true };
  },
};

export const COUNTDOWN_SCREEN: Screen = {
  offered: hasCues,
  page(context): Page {
    const { status, settings } = context;
    const { current, next } = showViewOf(context);
    const warning = warningOf(next);
    const badge = warning ?? stateBadge(status);
    return {
      kind: 'readout',
      badge,
      note: armWord(context),
      digits: next && status.frame !== null ? tenths(next.toGoS) : '-:--.-',
      tone: warning || badge.tone !== 'good' ? badge.tone : 'plain',
      inverse: warning === WARNINGS.go,
      caption: { label: next ? `Next: ${cueTitle(next)}` : 'No more cues' },
      alert: alertOf(context),
      footer: { label: current ? `Now: ${cueTitle(current)}` : '' },
      fields: [
        { label: 'Due at', value: next?.timecode ?? '-' },
        { label: 'Department', value: next?.department || settings['panel.department'] || '-' },
      ],
    };
  },
};

export const SHOW_SCREEN: Screen = {
  offered: hasCues,
  page(context): Page {
    const { status, blink } = context;
    const { song, next } = showViewOf(context);
    const music = song?.music;
    const badge = stateBadge(status);
    return {
      kind: 'readout',
      badge,
      note: music ? `${music.bar} | ${music.beat}` : rateTitle(status.rate),
      digits: status.timecode ?? NO_TIMECODE,
      tone: badge.tone,
      inverse: status.lost && blink,
      caption: { label: song?.name ?? 'No song', value: song ? `-${wholeSeconds(song.remainingS)}` : '' },
      alert: alertOf(context),
      footer: next ? comingRow(next, context, tenths) : { label: 'No more cues', tone: 'dim' },
      fields: [
        { label: 'Rate', value: rateTitle(status.rate) || '-' },
        { label: 'Tempo', value: music ? `${Math.round(music.bpm)} · ${music.meter}` : '-' },
        { label: 'Cues', value: armWord(context), tone: context.show?.armed() ? 'caution' : 'plain' },
      ],
    };
  },
};
