import type { WireTaskDefinition } from '../wire/wire-task.js';
import { ARTNET_PART, OSC_PART, RTP_MIDI_PART } from './parts.js';

export const NETWORK_TASKS: readonly WireTaskDefinition[] = [
  { ...ARTNET_PART, punctual: true, start: async (context) => (await import('./artnet-task.js')).start(context) },
  { ...RTP_MIDI_PART, punctual: true, start: async (context) => (await import('./rtp-midi-task.js')).start(context) },
  { ...OSC_PART, start: async (context) => (await import('./osc-task.js')).start(context) },
];
