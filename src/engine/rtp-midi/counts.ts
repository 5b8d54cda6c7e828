import type { Tally } from '../network/tallies.js';

/** What RTP-MIDI counts, and what the panel and the console call it. */
export const RTP_MIDI_COUNTS = {
  sent: 'Sent',
  unsent: 'Failed to send',
  received: 'Received',
  lost: 'Lost',
  duplicated: 'Duplicated',
  reordered: 'Out of order',
  otherSender: 'Second sender',
  refused: 'Invitations refused',
  stranger: 'Not in a session',
  malformed: 'Malformed',
  oversized: 'Oversized',
  flooding: 'Flooding',
} as const;

export type RtpMidiCounts = Readonly<Record<keyof typeof RTP_MIDI_COUNTS, Tally>>;
