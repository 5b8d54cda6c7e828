// What the network protocols put under `services` in the box's status. Places are written as ADDRESS:PORT.
import type { ClockSync } from '../drivers/clock/time-daemons.js';

export interface SendersStatus {
  /** Whose timecode is read, and another that is ignored. */
  readonly sender: string | null;
  readonly secondSender: string | null;
}

export interface ArtNetStatus extends SendersStatus {
  readonly sendingTo: string | null;
  readonly listeningOn: string | null;
  /** The output rests, since it would reach the sender that the box follows. */
  readonly heldBack: boolean;
}

export interface RtpMidiPeerStatus {
  readonly name: string;
  readonly address: string;
  readonly state: 'inviting' | 'refused' | 'connected';
  /** Whether the box invited it. */
  readonly invited: boolean;
  readonly roundTripMs: number | null;
}

export interface RtpMidiStatus extends SendersStatus {
  readonly name: string;
  readonly listeningOn: string | null;
  readonly peers: readonly RtpMidiPeerStatus[];
}

export interface OscOutputStatus {
  readonly sendingTo: string | null;
}

export interface OscControlStatus {
  readonly listeningOn: string;
  /** The last message from a listed sender, and why it was refused if it was. */
  readonly last: { readonly from: string; readonly address: string; readonly refusal: string | null } | null;
}

/** Each is there only while its settings turn it on. */
export interface NetworkServices {
  readonly artnet?: ArtNetStatus;
  readonly rtpmidi?: RtpMidiStatus;
  readonly osc?: OscOutputStatus;
  readonly 'osc-control'?: OscControlStatus;
  readonly 'clock-sync'?: ClockSync;
}
