import type { Timeline } from '../sync/timeline.js';

/** What the wire thread knows on one turn of its loop. It is a record so that passing it boxes no number. */
export interface WireMoment {
  readonly timeline: Readonly<Timeline>;
  /** Engine time. */
  nowS: number;
}

/** A source of messages that each have an instant: MTC, MIDI clock, cues, Art-Net. */
export interface TimedSender {
  /** Works out the next message. It is called on every turn, since the timeline may have changed. */
  plan(moment: Readonly<WireMoment>): void;
  /** The engine time at which the planned message should start, or Infinity if there is none. */
  readonly dueS: number;
  readonly bytes: Uint8Array;
  readonly length: number;
  /** The planned message has left, so the next `plan` moves on. */
  sent(): void;
}

/** Puts one whole message on a wire. */
export type MessageWriter = (bytes: Uint8Array, length: number) => void;
