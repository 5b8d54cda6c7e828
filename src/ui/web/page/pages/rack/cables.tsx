import type { JSX } from 'preact';
import { SILENT_DBFS } from '../../../../../drivers/audio/deck-state.js';
import { figure } from '../../../../wording.js';
import type { RackState } from '../../../messages.js';
import { RackUnit } from '../../components/rack-unit.js';
import { Scope } from '../../components/scope.js';
import { changeDeck, Fader } from './fader.js';

const PLUGGED = 'M20 20C70 46 130 46 180 20';
const PULLED = 'M20 20C60 44 100 40 132 36';

function Cable({ jack, plugged }: { jack: 'A' | 'B'; plugged: boolean }): JSX.Element {
  return (
    <button
      type="button"
      role="switch"
      class={`cable ${jack === 'A' ? 'accent' : 'caution'}`}
      aria-label={`Cable ${jack}`}
      aria-checked={plugged}
      onClick={() => changeDeck({ [`cable${jack}`]: !plugged })}
    >
      <svg viewBox="0 0 200 48" aria-hidden="true">
        <circle class="socket" cx="20" cy="20" r="13" />
        <circle class="socket" cx="180" cy="20" r="13" />
        <path class="lead" d={plugged ? PLUGGED : PULLED} />
        <circle class="plug" cx="20" cy="20" r="8" />
        {plugged ? (
          <circle class="plug" cx="180" cy="20" r="8" />
        ) : (
          <path class="plug" d="M130 30h16v4h12v4h-12v4h-16z" />
        )}
      </svg>
      <span>
        <strong>LTC {jack}</strong>
        <span class="quiet">{plugged ? 'Click to pull' : 'Click to plug in'}</span>
      </span>
    </button>
  );
}

export function Cables({ deck }: Pick<RackState, 'deck'>): JSX.Element {
  const level = (dbfs: number): string => (dbfs <= SILENT_DBFS ? 'Off' : figure(dbfs, 'dBFS', 1));
  return (
    <RackUnit name="Patch bay" legend="Deck to box" class="cables">
      <div class="window">
        <Scope input="ltc-a" />
      </div>
      <div class="stack">
        <Cable jack="A" plugged={deck.cableA} />
        <Cable jack="B" plugged={deck.cableB} />
      </div>
      <div class="stack damage">
        <Fader control="levelDbfs" value={deck.levelDbfs} format={level} />
        <Fader control="noiseDbfs" value={deck.noiseDbfs} format={level} />
        <Fader control="humDbfs" value={deck.humDbfs} format={level} />
      </div>
    </RackUnit>
  );
}
