import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DECK_SPECS, type DeckControls } from '../../../../../drivers/audio/deck-state.js';
import { formatLimit } from '../../../../../media/byte-size.js';
import { rateTitle, signedFigure } from '../../../../wording.js';
import { MAX_RECORDING_BYTES, type RackState } from '../../../messages.js';
import { useIsLive } from '../../box/live.js';
import { attempt, request, unlock } from '../../box/request.js';
import { access } from '../../box/stream.js';
import { Button, Entry, FileButton } from '../../components/controls.js';
import { Digits } from '../../components/digits.js';
import { useDroppedFile } from '../../components/dropped-file.js';
import { RackUnit } from '../../components/rack-unit.js';
import { toast } from '../../components/toasts.js';
import { changeDeck, Fader } from './fader.js';

const VARISPEED = { min: 0.5, max: 2, step: 0.005 };

function Recording({ name }: { name: string | null }): JSX.Element {
  const [loading, setLoading] = useState(false);
  async function load(file: File): Promise<void> {
    if (file.size > MAX_RECORDING_BYTES)
      return toast(`${file.name} is larger than the limit of ${formatLimit(MAX_RECORDING_BYTES)}`, 'bad');
    if (!access.value.allowed && !(await unlock())) return;
    setLoading(true);
    await attempt(request('PUT', `/api/rack/recording?name=${encodeURIComponent(file.name)}`, file));
    setLoading(false);
  }
  useDroppedFile(load);
  return (
    <div class="recording">
      <p class={name ? undefined : 'quiet'}>{loading ? 'Loading…' : (name ?? 'Drop a recording here')}</p>
      <div class="row">
        <FileButton onFile={load}>Load</FileButton>
        <Button icon="eject" disabled={!name} onClick={() => attempt(request('DELETE', '/api/rack/recording'))}>
          Eject
        </Button>
      </div>
    </div>
  );
}

function Transport({ playing, speed }: DeckControls): JSX.Element {
  const play = (sign: number): Promise<boolean> => changeDeck({ playing: true, speed: sign * (Math.abs(speed) || 1) });
  return (
    <fieldset class="segmented" aria-label="Deck transport">
      <Button icon="reverse" tone="caution" aria-pressed={playing && speed < 0} onClick={() => play(-1)}>
        Reverse
      </Button>
      <Button icon="stop" tone="plain" aria-pressed={!playing} onClick={() => changeDeck({ playing: false })}>
        Stop
      </Button>
      <Button icon="play" tone="good" aria-pressed={playing && speed > 0} onClick={() => play(1)}>
        Play
      </Button>
    </fieldset>
  );
}

export function Deck({ deck }: Pick<RackState, 'deck'>): JSX.Element {
  const live = useIsLive();
  const recorded = deck.recording !== null;
  return (
    <RackUnit name="Source deck" legend="LTC player" class="deck">
      <div class="window">
        <Digits label="Deck timecode" timecode={live ? deck.timecode : null} class="caution" />
      </div>
      <div class="stack">
        <Transport {...deck} />
        <div class="row">
          <Entry
            class="timecode"
            label="Locate the deck to"
            placeholder="HH:MM:SS:FF"
            action="Locate"
            onEnter={(locate) => changeDeck({ locate })}
          />
          <select
            aria-label="Deck rate"
            value={deck.rate}
            disabled={recorded}
            onChange={({ currentTarget }) => changeDeck({ rate: currentTarget.value as DeckControls['rate'] })}
          >
            {DECK_SPECS.rate.choices.map((rate) => (
              <option key={rate} value={rate}>
                {rateTitle(rate)}
              </option>
            ))}
          </select>
        </div>
      </div>
      <div class="stack">
        <Fader
          control="speed"
          value={Math.abs(deck.speed)}
          sign={deck.speed < 0 ? -1 : 1}
          range={VARISPEED}
          format={(speed) => `${(100 * speed).toFixed(1)} %`}
        />
        <Fader control="clockErrorPpm" value={deck.clockErrorPpm} format={(ppm) => signedFigure(ppm, 'ppm', 1)} />
      </div>
      <Recording name={deck.recording} />
    </RackUnit>
  );
}
