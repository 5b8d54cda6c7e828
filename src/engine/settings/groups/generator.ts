import { InputError, quote } from '../../errors.js';
import type { SettingGroup } from '../spec.js';

function checkUserBits(text: string): void {
  if (!/^[0-9a-f]{8}$/i.test(text)) throw new InputError(`${quote(text)} is not 8 hex digits`);
}

export const GENERATOR_SETTINGS = {
  title: 'Generator',
  settings: {
    'generate.start': {
      type: 'timecode',
      words: ['clock'],
      default: '00:00:00:00',
      label: 'Start',
      help: 'Where the generator starts, and where reset and the loop go back to. Clock starts from the time of day. Changing it locates the generator.',
      disrupts: true,
    },
    'generate.end': {
      type: 'timecode',
      words: ['off'],
      default: 'off',
      label: 'End',
      help: 'The generator stops or loops on reaching this; the frame itself is not sent.',
    },
    'generate.loop': {
      type: 'switch',
      default: false,
      label: 'Loop',
      help: 'At the end, go back to the start and keep running.',
    },
    'generate.rollOnBoot': {
      type: 'switch',
      default: false,
      label: 'Roll on boot',
      help: 'In generate mode, start running at power-on instead of waiting.',
    },
    'generate.userBits': {
      type: 'text',
      maxLength: 8,
      check: checkUserBits,
      default: '00000000',
      label: 'User bits',
      help: 'Eight hex digits, group 8 first.',
    },
  },
} as const satisfies SettingGroup;
