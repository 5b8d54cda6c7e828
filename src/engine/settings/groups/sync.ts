import { INPUT_NAMES } from '../../sync/inputs.js';
import { WIRE_RATE_NAMES } from '../../sync/rates.js';
import type { SettingGroup } from '../spec.js';

export const SYNC_SETTINGS = {
  title: 'Sync',
  settings: {
    mode: {
      type: 'choice',
      choices: ['chase', 'jam', 'generate'],
      default: 'chase',
      label: 'Mode',
      help: 'Chase follows the source and stops when freewheel runs out. Jam follows it while it is there, then runs on for ever at its measured rate. Generate runs from the start time.',
      disrupts: true,
    },
    source: {
      type: 'choice',
      choices: ['auto', 'ltc', 'mtc', ...INPUT_NAMES],
      default: 'auto',
      label: 'Source',
      help: 'Auto takes the first input with timecode, by priority; ltc and mtc do so among inputs of that kind. Clock is the time of day.',
      disrupts: true,
    },
    'source.priority': {
      type: 'order',
      choices: INPUT_NAMES,
      default: 'ltc-a,ltc-b,mtc-din,mtc-usb,mtc-rtp,link,artnet',
      label: 'Priority',
      help: 'The inputs that auto may take, best first.',
      disrupts: true,
    },
    'source.return': {
      type: 'choice',
      choices: ['auto', 'manual'],
      default: 'auto',
      label: 'Return',
      help: 'After a failover, auto goes back to the preferred source once it is steady and agrees. Manual waits for the operator.',
    },
    'source.rate': {
      type: 'choice',
      choices: ['auto', ...WIRE_RATE_NAMES],
      default: 'auto',
      label: 'Source rate',
      help: 'The rate that sources are known to have. It settles 23.976 against 24 and 29.97 against 30 for a source that is off speed. Code that counts another way is still read as it counts.',
      disrupts: true,
    },
    freewheel: {
      type: 'duration',
      maxS: 86_400,
      default: '2s',
      label: 'Freewheel',
      help: 'How long the outputs run on after the source goes.',
    },
    'jam.mode': {
      type: 'choice',
      choices: ['continuous', 'once'],
      default: 'continuous',
      label: 'Jam',
      help: 'Continuous follows the source whenever it is there. Once takes its time and speed, then ignores it until the next "jam now".',
    },
    'accept.from': {
      type: 'timecode',
      words: ['off'],
      default: 'off',
      label: 'Accept from',
      help: 'Incoming timecode before this is ignored. The window may span midnight.',
      disrupts: true,
    },
    'accept.to': {
      type: 'timecode',
      words: ['off'],
      default: 'off',
      label: 'Accept to',
      help: 'Incoming timecode after this is ignored.',
      disrupts: true,
    },
  },
} as const satisfies SettingGroup;
