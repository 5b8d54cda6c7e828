// What the cue page and its full-screen views are made of.
import type { JSX } from 'preact';
import type { CompiledShow } from '../../../../../engine/cues/compile.js';
import type { CueView, ShowView } from '../../../../../engine/cues/view.js';
import { DEFAULT_SETTINGS } from '../../../../../engine/settings/schema.js';
import { cueTitle, tenths, viewFrom, wholeSeconds } from '../../../../show-view.js';
import { frameNow, status, useSettings } from '../../box/live.js';
import { Observable, useValue } from '../../box/observable.js';
import { CueLabel } from '../../components/cue-label.js';

/** Twice the countdown's pace, so that no tenth is skipped. */
const REFRESH_MS = 50;
const MAX_BEAT_LAMPS = 16;

const WARNINGS = {
  none: { text: 'Next', tone: 'plain' },
  standby: { text: 'Standby', tone: 'caution' },
  go: { text: 'Go', tone: 'good' },
} as const;

export interface LiveView extends ShowView {
  /** False without timecode, or without contact with the box. */
  readonly hasTime: boolean;
}

let ticker: ReturnType<typeof setInterval> | undefined;

/** One for the page, so that all its parts agree. */
const liveFrame: Observable<number | null> = new Observable<number | null>(null, () => {
  clearInterval(ticker);
  liveFrame.set(frameNow());
  if (liveFrame.watched) ticker = setInterval(() => liveFrame.set(frameNow()), REFRESH_MS);
});

/** While the box's news is late, the list keeps its place, but nothing counts or warns. */
export function useLiveView(compiled: CompiledShow, department: string, laterCount: number): LiveView {
  const frame = useValue(liveFrame);
  const settings = { ...DEFAULT_SETTINGS, ...useSettings()?.values };
  const last = status.value ?? { frame: null, rate: null, framesPerSecond: 0 };
  const now = frame === null ? { ...last, framesPerSecond: 0 } : { ...last, frame };
  const view = viewFrom(compiled, { status: now, settings, department, laterCount });
  return { ...view, song: frame === null ? null : view.song, hasTime: frame !== null };
}

export function Countdown({ view: { current, next, hasTime } }: { view: LiveView }): JSX.Element {
  const warning = next?.warning ?? 'none';
  const { text, tone } = WARNINGS[warning];
  return (
    <section class={`countdown ${tone}`} data-warning={warning} aria-label="Countdown">
      <p class="countdown-now">
        <span class="legend">Now</span> {cueTitle(current, hasTime ? 'Top of the show' : 'No timecode')}
      </p>
      <span class={`badge ${tone}${warning === 'none' ? '' : ' solid'}`} role="status">
        {text}
      </span>
      <p class="countdown-time" role="timer" aria-label="Time to the next cue">
        {next && hasTime ? tenths(next.toGoS) : '-:--.-'}
      </p>
      <p class="countdown-next">{next ? <CueLabel cue={next} /> : 'No more cues'}</p>
      <p class="countdown-note">{next?.note}</p>
    </section>
  );
}

function CueRow({ cue, place, hasTime }: { cue: CueView; place: string; hasTime: boolean }): JSX.Element {
  const toGo = hasTime && cue.toGoS > 0 && (place === 'next' ? tenths : wholeSeconds)(cue.toGoS);
  return (
    <li class={`${place} ${WARNINGS[cue.warning].tone}`} aria-current={place === 'current' ? 'step' : undefined}>
      <span class="cue-time mono">{cue.timecode}</span>
      <CueLabel cue={cue} />
      <span class="to-go mono">{place === 'current' ? 'now' : toGo && `in ${toGo}`}</span>
    </li>
  );
}

export function RunningList({ view: { previous, current, next, later, hasTime } }: { view: LiveView }): JSX.Element {
  const rows = [
    ['previous', previous],
    ['current', current],
    ['next', next],
    ...later.map((cue) => ['later', cue] as const),
  ] as const;
  return (
    <ol class="running-list" aria-label="Cue list">
      {rows.map(([place, cue], i) => cue && <CueRow key={i} cue={cue} place={place} hasTime={hasTime} />)}
      {!next && <li class="quiet">No more cues</li>}
    </ol>
  );
}

export function SongBar({ view: { song, hasTime } }: { view: LiveView }): JSX.Element {
  const music = song?.music;
  const beats = music ? Number.parseInt(music.meter, 10) : 0;
  return (
    <section class="song-bar" aria-label="Song">
      <p class={song ? 'song-name' : 'song-name quiet'}>{song?.name ?? (hasTime ? 'No song' : 'No timecode')}</p>
      <p class="song-left mono" role="timer" aria-label="Time left in the song">
        {song && `-${wholeSeconds(song.remainingS)}`}
      </p>
      <progress value={song?.elapsedS ?? 0} max={song ? song.elapsedS + song.remainingS : 1} aria-label="Song played" />
      <p class="song-bars mono" role="timer" aria-label="Bar and beat">
        {music && `${music.bar} | ${music.beat}`}
        <span class="beat-lamps" aria-hidden="true">
          {Array.from({ length: beats <= MAX_BEAT_LAMPS ? beats : 0 }, (_, i) => (
            <i key={i} class={i + 1 === music?.beat ? 'lit' : undefined} />
          ))}
        </span>
      </p>
      <p class="quiet">{music && `${Number(music.bpm.toFixed(1))} bpm · ${music.meter}`}</p>
    </section>
  );
}
