import { InputError, quote } from '../../errors.js';
import type { SettingGroup } from '../spec.js';

const LAST_HEADER_GPIO = 27;

/** Null for `board` and `off`. */
export function parseLedPins(text: string): number[] | null {
  if (text === 'board' || text === 'off') return null;
  const pins = text.split(/[,;\s]+/).map((pin) => (/^\d+$/.test(pin) ? Number(pin) : Number.NaN));
  if (pins.length === 4 && new Set(pins).size === 4 && pins.every((pin) => pin <= LAST_HEADER_GPIO)) return pins;
  throw new InputError(`${quote(text)} is not board, off, or four different GPIO numbers up to ${LAST_HEADER_GPIO}`);
}

export const PANEL_SETTINGS = {
  title: 'Panel',
  settings: {
    product: {
      type: 'choice',
      choices: ['timekeeper', 'cuekeeper', 'cuemaster'],
      default: 'timekeeper',
      label: 'Product',
      help: 'TimeKeeper opens on timecode. CueKeeper opens on the cues, and looks for no sound card or MIDI port. CueMaster opens on the show, and can run it.',
      disrupts: true,
    },
    'panel.department': {
      type: 'text',
      maxLength: 200,
      default: '',
      label: 'Department',
      help: "The panel shows only this department's cues; empty shows all. It does not change which cues fire.",
    },
    'panel.lock': {
      type: 'switch',
      default: false,
      label: 'Lock',
      help: 'The buttons only change the view. Holding Back on the home screen locks and unlocks.',
    },
    'panel.brightness': {
      type: 'number',
      min: 10,
      max: 100,
      step: 10,
      unit: '%',
      default: 100,
      label: 'Brightness',
      help: 'How bright the display is while it is in use.',
    },
    'panel.dimAfter': {
      type: 'duration',
      maxS: 86_400,
      default: '10m',
      label: 'Dim after',
      help: 'Against burn-in, the display dims after this long without a press or a change of state. 0 never dims.',
    },
    'panel.display': {
      type: 'choice',
      choices: ['auto', 'oled', 'tft', 'off'],
      default: 'auto',
      label: 'Display',
      help: "Auto takes the TFT if the kernel has one, otherwise the OLED; simulated, it is the TFT. Off leaves only the console's copy.",
    },
    'panel.buttons': {
      type: 'choice',
      choices: ['auto', 'evdev', 'rpio', 'off'],
      default: 'auto',
      label: 'Buttons',
      help: "Auto takes the kernel's input devices if the overlay made them, otherwise the pins through rpio.",
    },
    'panel.ledPins': {
      type: 'text',
      maxLength: 16,
      check: parseLedPins,
      default: 'board',
      label: 'LED pins',
      help: 'Board, off, or the GPIO numbers of hand-wired signal, lock, holdover and alarm LEDs, which rpio drives: 8,10,11,12.',
    },
  },
} as const satisfies SettingGroup;
