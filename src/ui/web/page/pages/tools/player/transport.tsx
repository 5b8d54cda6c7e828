import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { quote } from '../../../../../../engine/errors.js';
import type { Timecode } from '../../../../../../engine/timecode/timecode.js';
import type { FramePlayer } from '../../../../../../media/video/frame-player.js';
import { rateTitle } from '../../../../../wording.js';
import { useStatus } from '../../../box/live.js';
import { attempt } from '../../../box/request.js';
import { Button, Entry, Readouts } from '../../../components/controls.js';
import { Digits } from '../../../components/digits.js';
import { type ChaseState, chase } from './chase.js';

const CHASE_WORDS: Record<ChaseState, string> = {
  'no timecode': 'The box has no timecode',
  before: 'Waiting: the box is before the start',
  after: 'The box is past the end',
  parked: 'Stopped with the box',
  'catching up': 'Catching up',
  following: 'Following the box',
};

interface Deck {
  video: HTMLVideoElement;
  player: FramePlayer;
}

/** A plain number, or one that ends in `f`, counts frames from the video's first. Anything else is a timecode. */
async function goTo({ video, player }: Deck, typed: string): Promise<void> {
  const { frames, lastFrame } = player;
  const frame = /^\d+f?$/.test(typed) ? Number.parseInt(typed, 10) : frames.frameOf(typed);
  if (frame < 0 || frame > lastFrame) {
    const [first, last] = [frames.timecodeOf(0), frames.timecodeOf(lastFrame)];
    throw new Error(`${quote(typed)} is not in the video, which runs from ${first} to ${last}`);
  }
  video.pause();
  player.seek(frame);
}

function usePlaying(video: HTMLVideoElement): boolean {
  const [playing, setPlaying] = useState(!video.paused);
  useLayoutEffect(() => {
    const listening = new AbortController();
    for (const type of ['play', 'pause']) video.addEventListener(type, () => setPlaying(!video.paused), listening);
    return () => listening.abort();
  }, [video]);
  return playing;
}

function ChaseNote({ video, player }: Deck): JSX.Element {
  const [state, setState] = useState<ChaseState>('catching up');
  useLayoutEffect(() => chase(video, player, setState), [video, player]);
  const [boxRate, ownRate] = [useStatus()?.rate, player.frames.rate.name];
  return (
    <p class="chase-note">
      <span class={`tag ${state === 'following' || state === 'parked' ? 'good' : 'caution'}`}>
        {CHASE_WORDS[state]}
      </span>
      {boxRate && boxRate !== ownRate && (
        <span class="quiet">
          {` The box is at ${rateTitle(boxRate)} and the video at ${rateTitle(ownRate)}, so their labels are matched.`}
        </span>
      )}
    </p>
  );
}

const secondsText = (time: Timecode): string => time.seconds.toFixed(3);

export function Transport({ video, player, shown }: Deck & { shown: boolean }): JSX.Element {
  const [, setSeen] = useState<number>();
  const [chasing, setChasing] = useState(false);
  const playing = usePlaying(video);
  useLayoutEffect(() => player.listen((_, frame) => setSeen(frame)), [player]);
  const { frame, lastFrame, timecode, frames } = player;
  const { base } = frames.rate;
  useEffect(() => {
    function onKey({ key, shiftKey, altKey, metaKey, target }: KeyboardEvent): void {
      const direction = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!direction || altKey || metaKey || (target as Element).matches('input, select')) return;
      player.step(direction * (shiftKey ? base : 1));
    }
    if (shown && !chasing) addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [player, shown, chasing]);
  return (
    <div class="stack">
      <Digits label="Video timecode" timecode={timecode.format()} class="plain" />
      <Readouts
        values={{
          Frame: Number.isFinite(lastFrame) ? `${frame} of ${lastFrame}` : frame,
          Seconds: secondsText(timecode.subtract(frames.timecodeOf(0)).wrap()),
        }}
      />
      <fieldset class="stack" aria-label="Transport" disabled={chasing}>
        <input
          type="range"
          aria-label="Position"
          aria-valuetext={timecode.format()}
          max={Number.isFinite(lastFrame) ? lastFrame : frame}
          value={frame}
          onInput={({ currentTarget }) => player.seek(currentTarget.valueAsNumber)}
        />
        <div class="segmented">
          <Button aria-label="Back a second" onClick={() => player.step(-base)}>
            −1 s
          </Button>
          <Button icon="left" aria-label="Back a frame" onClick={() => player.step(-1)} />
          <Button
            icon={playing ? 'hold' : 'play'}
            onClick={() => (playing ? player.step(0) : video.play().catch(() => {}))}
          >
            {playing ? 'Pause' : 'Play'}
          </Button>
          <Button icon="right" aria-label="Forward a frame" onClick={() => player.step(1)} />
          <Button aria-label="Forward a second" onClick={() => player.step(base)}>
            +1 s
          </Button>
        </div>
        <Entry
          label="Go to a timecode or frame"
          placeholder="Timecode or frame"
          action="Go"
          onEnter={(typed) => attempt(goTo({ video, player }, typed.trim()))}
        />
      </fieldset>
      <Button tone="good" aria-pressed={chasing} onClick={() => setChasing(!chasing)}>
        Chase the box
      </Button>
      {chasing && <ChaseNote video={video} player={player} />}
    </div>
  );
}
