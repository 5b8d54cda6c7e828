import type { DeckChange, DeckControls } from '../../drivers/audio/deck-state.js';
import type { RingMemory } from '../shared/ring.js';

/** Places in the deck's published position: its frame, at a sample of engine time. */
export const DECK_POSITION = { frame: 0, sample: 1 } as const;

export type RackMessage =
  { readonly type: 'deck'; readonly change: DeckChange } | { readonly type: 'tape'; readonly tape: RingMemory | null };

export interface RackSetup {
  readonly controls: DeckControls;
  readonly position: SharedArrayBuffer;
  readonly tape: RingMemory | null;
}
