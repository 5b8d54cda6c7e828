import type { ServiceDefinition } from '../services/service.js';
import { ARTNET_PART } from './parts.js';

export const NETWORK_SERVICES: readonly ServiceDefinition[] = [
  { ...ARTNET_PART, load: () => import('./artnet-service.js') },
];
