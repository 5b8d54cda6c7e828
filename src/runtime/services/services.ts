import { drivesBoardLines, midiPortOf } from '../device-choice.js';
import { LINK_SERVICE } from '../link/definitions.js';
import { NETWORK_SERVICES } from '../network/services.js';
import { NETWORK_KEYS, networkRequestPath } from './network-keys.js';
import type { ServiceDefinition } from './service.js';

/** Every service of the main thread. Import none of them here: each is loaded only once its settings turn it on. */
export const SERVICES: readonly ServiceDefinition[] = [
  {
    name: 'midi',
    wanted: (settings, simulated) => midiPortOf(settings, simulated).kind === 'real',
    restartOn: ['midi.port'],
    load: () => import('./serial-midi.js'),
  },
  {
    name: 'address',
    wanted: (_, simulated) => !simulated && networkRequestPath() !== '',
    restartOn: NETWORK_KEYS,
    load: () => import('./network-request.js'),
  },
  { name: 'tally', wanted: drivesBoardLines, load: () => import('./tally.js') },
  LINK_SERVICE,
  ...NETWORK_SERVICES,
  { name: 'show', load: () => import('../show/service.js') },
];
