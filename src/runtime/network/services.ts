import { eligibleInputs } from '../../engine/sync/selector.js';
import type { ServiceDefinition } from '../services/service.js';
import { ARTNET_PART, OSC_PART, RTP_MIDI_PART } from './parts.js';

export const NETWORK_SERVICES: readonly ServiceDefinition[] = [
  { ...ARTNET_PART, load: () => import('./artnet-service.js') },
  { ...RTP_MIDI_PART, load: () => import('./rtp-midi-service.js') },
  { ...OSC_PART, load: () => import('./osc-service.js') },
  {
    name: 'osc-control',
    wanted: (settings) => settings['osc.listen'] !== 'off',
    restartOn: ['osc.listen'],
    load: () => import('./osc-control-service.js'),
  },
  {
    name: 'clock-sync',
    wanted: (settings) => eligibleInputs(settings).includes('clock'),
    load: () => import('./clock-sync-service.js'),
  },
];
