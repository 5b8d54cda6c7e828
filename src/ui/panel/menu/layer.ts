import type { Box } from '../../box.js';
import type { Page } from '../page.js';

/** A menu, an editor or a question, which lies over the screen and takes the encoder. */
export interface Layer {
  /** It, and whatever lies over it, is only for those who may change the box. */
  readonly secret?: boolean;
  page(): Page;
  turn(clicks: number): void;
  select(): void;
  /** Select, held. Without this it is a press. */
  hold?(): void;
  /** True if it used the press; otherwise it is closed. */
  back?(): boolean;
}

/** What a layer may do. */
export interface Navigator {
  readonly box: Box;
  open(layer: Layer): void;
  /** Closes the top layer. */
  close(): void;
  /** Returns a function that closes whatever has been opened since. */
  mark(): () => void;
  /** Does it, then shows `done` for a moment, or the reason why it failed until that is dismissed. */
  attempt(work: () => unknown, done: string, secret?: boolean): void;
}

/** The place that is `clicks` on from `place` round a wheel of `size`. */
export function turned(place: number, clicks: number, size: number): number {
  return (((place + clicks) % size) + size) % size;
}
