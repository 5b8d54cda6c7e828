import type { JSX } from 'preact';
import { sentence } from '../../../wording.js';
import { Observable, useValue } from '../box/observable.js';
import { Button, type Tone } from './controls.js';

const SHOWN_MS = 8000;

const shown = new Observable<{ readonly text: string; readonly tone: Tone } | null>(null);
let timer: ReturnType<typeof setTimeout> | undefined;

/** Says how an action ended, for a few seconds or until it is dismissed. */
export function toast(text: string, tone: Tone = 'good'): void {
  shown.set({ text: sentence(text), tone });
  clearTimeout(timer);
  timer = setTimeout(() => shown.set(null), SHOWN_MS);
}

export function Toasts(): JSX.Element {
  const latest = useValue(shown);
  return (
    <div class="toasts" aria-live="polite">
      {latest && (
        <p class={`toast ${latest.tone}`}>
          {latest.text}
          <Button icon="cross" aria-label="Dismiss" onClick={() => shown.set(null)} />
        </p>
      )}
    </div>
  );
}
