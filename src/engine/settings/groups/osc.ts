import { InputError, quote } from '../../errors.js';
import type { SettingGroup } from '../spec.js';
import { sendersSetting } from './network.js';
import { delaySetting, muteSetting } from './outputs.js';

function checkAddress(text: string): void {
  if (/^\/[!-~]*$/.test(text) && !/[#*,?[\]{}]/.test(text)) return;
  throw new InputError(
    `${quote(text)} is not an OSC address, which starts with / and has no spaces, accents or wildcards`,
  );
}

export const OSC_SETTINGS = {
  title: 'OSC',
  settings: {
    'osc.send': {
      type: 'endpoint',
      default: 'off',
      label: 'Send to',
      help: "Where timecode goes, as text, once a frame: one device, or a network's broadcast address.",
      disrupts: true,
    },
    'osc.address': {
      type: 'text',
      maxLength: 200,
      check: checkAddress,
      default: '/timekeeper/timecode',
      label: 'OSC address',
      help: 'The address of those messages.',
      disrupts: true,
    },
    'osc.mute': muteSetting('OSC'),
    'osc.delay': delaySetting('OSC'),
    'osc.listen': {
      type: 'endpoint',
      default: 'off',
      label: 'Control on',
      help: 'Where the box takes OSC control, such as 0.0.0.0:8000. OSC has no PIN, so list the senders too.',
    },
    'osc.senders': sendersSetting('control the box'),
  },
} as const satisfies SettingGroup;
