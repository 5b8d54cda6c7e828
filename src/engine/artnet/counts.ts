/** What Art-Net counts, and what the panel and the console call it. */
export const ARTNET_COUNTS = {
  sent: 'Sent',
  unsent: 'Failed to send',
  received: 'Received',
  polls: 'Polls answered',
  repeated: 'Repeated',
  reordered: 'Out of order',
  own: 'Own packets',
  otherStream: 'Other stream',
  otherSender: 'Second sender',
  unlisted: 'Not listed',
  notTimecode: 'Not timecode',
  malformed: 'Malformed',
  oversized: 'Oversized',
  flooding: 'Flooding',
} as const;
