import { ARTNET_PORT } from '../../artnet/packet.js';
import type { SettingGroup } from '../spec.js';
import { nameSetting, sendersSetting } from './network.js';
import { delaySetting, muteSetting } from './outputs.js';

const STREAM = { type: 'number', min: 0, max: 255, step: 1, default: 0, disrupts: true } as const;

export const ARTNET_SETTINGS = {
  title: 'Art-Net',
  settings: {
    'artnet.send': {
      type: 'endpoint',
      standardPort: ARTNET_PORT,
      default: 'off',
      label: 'Send to',
      help: "Where timecode goes: one device, or a network's broadcast address such as 2.255.255.255. The port is 6454 unless given.",
      disrupts: true,
    },
    'artnet.listen': {
      type: 'endpoint',
      standardPort: ARTNET_PORT,
      default: 'off',
      label: 'Listen on',
      help: "Where timecode and polls come in: 0.0.0.0 for every network, or the box's address on one.",
      disrupts: true,
    },
    'artnet.interface': {
      type: 'text',
      maxLength: 64,
      default: 'auto',
      label: 'Interface',
      help: 'Keeps Art-Net to one network interface, given by name or address. Auto leaves it to the two addresses above.',
      disrupts: true,
    },
    'artnet.sendStream': { ...STREAM, label: 'Stream out', help: 'The stream number that is sent. 0 is the master.' },
    'artnet.listenStream': {
      ...STREAM,
      label: 'Stream in',
      help: 'The stream number that is read. Others are ignored.',
    },
    'artnet.senders': sendersSetting('send timecode'),
    'artnet.name': nameSetting('lighting desks'),
    'artnet.mute': muteSetting('Art-Net'),
    'artnet.delay': delaySetting('Art-Net'),
  },
} as const satisfies SettingGroup;
