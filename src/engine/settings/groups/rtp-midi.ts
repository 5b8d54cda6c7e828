import { RTP_MIDI_PORT } from '../../rtp-midi/session-packet.js';
import type { SettingGroup } from '../spec.js';
import { nameSetting, sendersSetting } from './network.js';
import { delaySetting, muteSetting } from './outputs.js';

export const RTP_MIDI_SETTINGS = {
  title: 'RTP-MIDI',
  settings: {
    'rtpmidi.listen': {
      type: 'endpoint',
      standardPort: RTP_MIDI_PORT,
      default: 'off',
      label: 'Listen on',
      help: 'Where computers invite the box, such as 0.0.0.0. The port is 5004 unless given, and the next is used too.',
      disrupts: true,
    },
    'rtpmidi.invite': {
      type: 'endpoint',
      standardPort: RTP_MIDI_PORT,
      default: 'off',
      label: 'Invite',
      help: 'A session that the box joins by itself, and joins again whenever it ends, such as 192.168.1.20.',
      disrupts: true,
    },
    'rtpmidi.announce': {
      type: 'switch',
      default: true,
      label: 'Announce',
      help: 'While listening on a network, show the box in the directories of computers there, by mDNS.',
    },
    'rtpmidi.senders': sendersSetting('invite the box'),
    'rtpmidi.name': nameSetting('computers'),
    'rtpmidi.mute': muteSetting('RTP-MIDI'),
    'rtpmidi.delay': {
      ...delaySetting('RTP-MIDI'),
      help: "Sends RTP-MIDI's timecode this much later than other MTC; below zero, earlier.",
    },
  },
} as const satisfies SettingGroup;
