// When each network protocol runs. Its wire task and its service start and stop together.
import type { Part } from '../part.js';

export const ARTNET_PART: Part = {
  name: 'artnet',
  wanted: (settings) => settings['artnet.send'] !== 'off' || settings['artnet.listen'] !== 'off',
  restartOn: ['artnet.send', 'artnet.listen', 'artnet.interface'],
};
