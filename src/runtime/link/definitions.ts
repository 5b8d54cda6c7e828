// The link's two parts, as the box lists them. Their code is loaded only once a role is set.
import type { ServiceDefinition } from '../services/service.js';
import type { WireTaskDefinition } from '../wire/wire-task.js';
import { LINK_KEYS, TIME_TASK } from './plan.js';

export const LINK_TASK: WireTaskDefinition = {
  name: TIME_TASK,
  wanted: (settings) => settings['link.role'] !== 'off' && settings['link.token'] !== '',
  restartOn: LINK_KEYS,
  start: async (context) => (await import('./time-task.js')).start(context),
};

export const LINK_SERVICE: ServiceDefinition = {
  name: 'link',
  wanted: (settings) => settings['link.role'] !== 'off',
  restartOn: LINK_KEYS,
  load: () => import('./service.js'),
};
