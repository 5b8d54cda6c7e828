import type { SettingGroup, SettingSpec } from '../spec.js';
import { delaySetting, muteSetting } from './outputs.js';

function oscTarget(number: number): Extract<SettingSpec, { type: 'endpoint' }> {
  const help = `Where cues send OSC messages for target ${number}${number === 1 ? ', the usual one' : ''}.`;
  return { type: 'endpoint', default: 'off', label: `OSC target ${number}`, help };
}

export const CUE_SETTINGS = {
  title: 'Cues',
  settings: {
    'cues.armOnBoot': {
      type: 'switch',
      default: false,
      label: 'Arm at boot',
      help: 'Starts with cues armed. Otherwise nothing fires until the operator arms them.',
    },
    'cues.standby': {
      type: 'duration',
      default: '10s',
      maxS: 3600,
      label: 'Standby warning',
      help: 'How long before a cue the screens say standby.',
    },
    'cues.go': {
      type: 'duration',
      default: '3s',
      maxS: 3600,
      label: 'Go warning',
      help: 'How long before a cue the screens count down to its go.',
    },
    'cues.osc1': oscTarget(1),
    'cues.osc2': oscTarget(2),
    'cues.osc3': oscTarget(3),
    'cues.osc4': oscTarget(4),
    'cues.delay': { ...delaySetting('Cue'), help: "Sends each cue's actions this much later; below zero, earlier." },
    'midiclock.mute': {
      ...muteSetting('MIDI clock'),
      help: 'Silences MIDI clock, which is otherwise sent during each song that has a tempo map.',
    },
    'midiclock.delay': delaySetting('MIDI clock'),
  },
} as const satisfies SettingGroup;
