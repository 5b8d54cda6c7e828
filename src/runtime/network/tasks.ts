import type { WireTaskDefinition } from '../wire/wire-task.js';
import { ARTNET_PART } from './parts.js';

export const NETWORK_TASKS: readonly WireTaskDefinition[] = [
  { ...ARTNET_PART, punctual: true, start: async (context) => (await import('./artnet-task.js')).start(context) },
];
