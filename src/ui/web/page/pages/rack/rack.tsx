// The simulated rack: the box, a deck that feeds it, the cables between them, and the MIDI that comes out.
import './rack.css';
import type { JSX } from 'preact';
import type { RackState } from '../../../messages.js';
import { useTopic } from '../../box/stream.js';
import { FrontPanel } from '../../components/front-panel.js';
import { Cables } from './cables.js';
import { Deck } from './deck.js';
import { MidiMonitor } from './midi-monitor.js';

export default function RackPage(): JSX.Element {
  const rack = useTopic<RackState | null>('rack');
  return (
    <div class="rack">
      <FrontPanel />
      {rack && (
        <>
          <Deck deck={rack.deck} />
          <Cables deck={rack.deck} />
          <MidiMonitor messages={rack.midi} />
        </>
      )}
    </div>
  );
}
