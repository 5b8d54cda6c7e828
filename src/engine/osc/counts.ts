// What OSC counts, and what the panel and the console call it.

export const OSC_OUTPUT_COUNTS = { sent: 'Sent', unsent: 'Failed to send' } as const;

export const OSC_CONTROL_COUNTS = {
  obeyed: 'Obeyed',
  refused: 'Refused',
  ignored: 'For others',
  unlisted: 'Not listed',
  malformed: 'Malformed',
  oversized: 'Oversized',
  flooding: 'Flooding',
} as const;
