// The box's show as its faces see it.
import type { Show } from '../engine/cues/show.js';
import type { Box } from './box.js';
import type { ShowSource } from './panel/show-source.js';

/** The revision of a box that has no show. */
export const NO_REVISION = 'none';

export interface ShowStatus {
  readonly armed: boolean;
  readonly name: string;
  /** Changes with the show's content. */
  readonly revision: string;
  readonly cues: number;
  readonly songs: number;
  /** Whose show is in force. The host's can be changed only on the host. */
  readonly owner: 'box' | 'host';
  readonly hasHostCopy: boolean;
  readonly closedContacts: readonly number[];
  readonly warnings: readonly string[];
}

export interface FiredEntry {
  /** Counts up from 1. */
  readonly id: number;
  /** The system clock, as ISO 8601. */
  readonly time: string;
  readonly timecode: string;
  readonly number: string;
  readonly name: string;
  readonly department: string;
  readonly actions: string;
}

export interface ShowKeeper extends ShowSource {
  status(): ShowStatus;
  /** The one in force. */
  show(): Show | null;
  /** The stored ones, in force or not. */
  ownShow(): Show | null;
  hostCopy(): Show | null;
  /** The last thousand, oldest first. */
  fired(): readonly FiredEntry[];
  /**
   * Checks, stores and plays what `edit` makes of the show, and resolves with its revision. Changes take turns, and one
   * that is refused leaves the show as it was.
   */
  change(edit: (show: Show | null, revision: string) => unknown): Promise<string>;
  /** Replaces the box's own show, even while the host's is in force. */
  restoreOwn(show: Show): Promise<void>;
  /** Plays this while the box has none of its own, without storing it. */
  offer(show: Show): Promise<void>;
}

export function showKeeperOf(box: Pick<Box, 'service'>): ShowKeeper | null {
  return box.service<ShowKeeper>('show');
}

export function showSourceOf(box: Pick<Box, 'service'>): ShowSource {
  return { compiled: () => showKeeperOf(box)?.compiled() ?? null, armed: () => showKeeperOf(box)?.armed() ?? false };
}
