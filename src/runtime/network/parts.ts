// When each network protocol runs. Its wire task and its service start and stop together.
import type { Part } from '../part.js';

export const ARTNET_PART: Part = {
  name: 'artnet',
  wanted: (settings) => settings['artnet.send'] !== 'off' || settings['artnet.listen'] !== 'off',
  restartOn: ['artnet.send', 'artnet.listen', 'artnet.interface'],
};

export const RTP_MIDI_PART: Part = {
  name: 'rtpmidi',
  wanted: (settings) => settings['rtpmidi.listen'] !== 'off' || settings['rtpmidi.invite'] !== 'off',
  restartOn: ['rtpmidi.listen', 'rtpmidi.invite'],
};

export const OSC_PART: Part = {
  name: 'osc',
  wanted: (settings) => settings['osc.send'] !== 'off',
  restartOn: ['osc.send', 'osc.address'],
};
