import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { DECK_SPECS, type DeckChange } from '../../../../../drivers/audio/deck-state.js';
import { attempt, request } from '../../box/request.js';

/** Long enough for the box's report to catch up, so that the knob does not spring back. */
const SETTLE_MS = 500;

export function changeDeck(change: DeckChange): Promise<boolean> {
  return attempt(request('PATCH', '/api/rack/deck', change));
}

interface FaderProps {
  control: 'speed' | 'levelDbfs' | 'noiseDbfs' | 'humDbfs' | 'clockErrorPpm';
  value: number;
  format(value: number): string;
  /** The control's own, unless it is given. */
  range?: { min: number; max: number; step: number };
  /** What is sent is the fader's value times this. */
  sign?: number;
}

/** While it is dragged, one request is under way at a time, with the newest value. */
export function Fader({ control, value, format, range, sign = 1 }: FaderProps): JSX.Element {
  const spec = DECK_SPECS[control];
  const { min, max, step } = range ?? spec;
  const [dragged, setDragged] = useState<number>();
  const state = useRef<{ unsent?: number; sending?: boolean; timer?: ReturnType<typeof setTimeout> }>({}).current;
  async function move(to: number): Promise<void> {
    setDragged(to);
    clearTimeout(state.timer);
    state.unsent = to;
    if (state.sending) return;
    state.sending = true;
    for (let ok = true; ok && state.unsent !== undefined; ) {
      const next = state.unsent;
      state.unsent = undefined;
      ok = await changeDeck({ [control]: sign * next });
    }
    state.sending = false;
    state.timer = setTimeout(() => setDragged(undefined), SETTLE_MS);
  }
  const shown = dragged ?? value;
  return (
    <label class="fader" title={`${spec.help} A double click resets it.`}>
      <span class="legend">{spec.label}</span>
      <span class="mono" aria-hidden="true">
        {format(shown)}
      </span>
      <input
        type="range"
        {...{ min, max, step }}
        value={shown}
        aria-valuetext={format(shown)}
        onInput={({ currentTarget }) => move(currentTarget.valueAsNumber)}
        onDblClick={() => move(spec.default)}
      />
    </label>
  );
}
