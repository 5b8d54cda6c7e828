import { OUTPUT_RATE_NAMES } from '../../sync/rates.js';
import type { SettingGroup, SettingSpec } from '../spec.js';

/** Every output has this setting, under the key `NAME.mute`. */
export function muteSetting(output: string): Extract<SettingSpec, { type: 'switch' }> {
  return {
    type: 'switch',
    default: false,
    label: `${output} mute`,
    help: `Silences the ${output} output.`,
    disrupts: true,
  };
}

/** Every output has this setting, under the key `NAME.delay`. */
export function delaySetting(output: string): Extract<SettingSpec, { type: 'number' }> {
  const help = `Sends ${output} this much later; below zero, earlier.`;
  return { type: 'number', min: -1000, max: 1000, step: 0.1, unit: 'ms', default: 0, label: `${output} delay`, help };
}

export const OUTPUT_SETTINGS = {
  title: 'Outputs',
  settings: {
    offset: {
      type: 'timecode',
      signed: true,
      default: '00:00:00:00',
      label: 'Offset',
      help: "Added to the source or the generator, in that stream's own counting, wrapping at midnight.",
      disrupts: true,
    },
    'output.rate': {
      type: 'choice',
      choices: ['source', ...OUTPUT_RATE_NAMES],
      default: 'source',
      label: 'Rate',
      help: "The source's rate, which is 25 when generating, or another rate that shows the same real time since the anchor.",
      disrupts: true,
    },
    'output.anchor': {
      type: 'timecode',
      words: ['hour'],
      default: '00:00:00:00',
      label: 'Anchor',
      help: "The label that is the same instant at both rates. Hour is the top of the source's hour, taken anew on each locate.",
      disrupts: true,
    },
    'output.mute': {
      type: 'switch',
      default: false,
      label: 'Mute all',
      help: 'Silences every timecode output. The box goes on counting.',
      disrupts: true,
    },
    'ltc.mute': muteSetting('LTC'),
    'ltc.delay': delaySetting('LTC'),
    'ltc.level': {
      type: 'number',
      min: -60,
      max: 0,
      step: 0.5,
      unit: 'dBFS',
      default: -12,
      label: 'LTC level',
      help: 'The peak level of the LTC output.',
    },
    'ltc.highRate': {
      type: 'choice',
      choices: ['pairs', 'duplicated', 'cycled'],
      default: 'pairs',
      label: 'LTC above 30',
      help: 'Pairs sends one word for two frames, as the standard does. The others send a word a frame, numbered 0, 0, 1, 1 or counted through twice a second.',
      disrupts: true,
    },
    'mtc.mute': muteSetting('MTC'),
    'mtc.delay': delaySetting('MTC'),
    'mmc.send': {
      type: 'switch',
      default: false,
      label: 'Send MMC',
      help: 'Also send MMC locate, play and stop when the output starts, jumps and stops.',
    },
    'mmc.id': {
      type: 'number',
      min: 0,
      max: 127,
      step: 1,
      default: 127,
      label: 'MMC device id',
      help: 'The id that the box obeys, besides the all-call 127, and sends to.',
    },
  },
} as const satisfies SettingGroup;
