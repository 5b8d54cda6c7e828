import { InputError, quote } from '../../errors.js';
import type { SettingGroup } from '../spec.js';

function checkZone(zone: string): void {
  if (zone === 'system' || zone === 'UTC') return;
  try {
    new Intl.DateTimeFormat('en', { timeZone: zone });
  } catch {
    throw new InputError(`${quote(zone)} is not a time zone; write system, UTC or a name such as Europe/Berlin`);
  }
}

export const CLOCK_SETTINGS = {
  title: 'Time of day',
  settings: {
    'clock.zone': {
      type: 'text',
      maxLength: 64,
      check: checkZone,
      default: 'system',
      label: 'Time zone',
      help: "The zone of the time of day: the system's, UTC, or a name such as Europe/Berlin.",
      disrupts: true,
    },
    'clock.date': {
      type: 'switch',
      default: true,
      label: 'Date in UB',
      help: 'While following the clock, put the date and zone in the user bits, as ST 309 has them.',
    },
    'clock.rejam': {
      type: 'timecode',
      default: '00:00:00:00',
      label: 'Daily re-jam',
      help: 'When 23.976, 29.97 and drop-frame code, which drift from the clock, are set back to it each day.',
      disrupts: true,
    },
  },
} as const satisfies SettingGroup;
