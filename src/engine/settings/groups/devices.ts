import { InputError, quote } from '../../errors.js';
import type { SettingGroup } from '../spec.js';

function checkNamed(text: string): void {
  if (text === '') throw new InputError('name a device, or give off');
}

// An ALSA name is a small program: its file and tee plugins write any file and run any command.
function checkAlsaName(text: string): void {
  checkNamed(text);
  if (!/^[\w:,=.+@ -]+$/.test(text) || /(^|[:,=+])\s*(file|tee)\b/i.test(text))
    throw new InputError(`${quote(text)} is not the ALSA name of a sound card, such as hw:1,0`);
}

export const DEVICE_SETTINGS = {
  title: 'Devices',
  settings: {
    'audio.device': {
      type: 'text',
      maxLength: 200,
      check: checkAlsaName,
      default: 'auto',
      label: 'Audio device',
      help: "An ALSA name such as hw:1,0, or off. Auto is the box's own card, or a simulated one under --sim.",
      disrupts: true,
    },
    'audio.buffer': {
      type: 'number',
      min: 5,
      max: 100,
      step: 1,
      unit: 'ms',
      default: 15,
      label: 'Audio buffer',
      help: 'How long the computer may pause before LTC out breaks. A longer buffer reacts later to a jump; the phase is the same.',
      disrupts: true,
    },
    'audio.latency': {
      type: 'number',
      min: -100,
      max: 100,
      step: 0.001,
      unit: 'ms',
      default: 0,
      label: 'Audio latency',
      help: 'The delay from LTC out round to LTC in that the driver does not know of, as "timekeeper calibrate" measures it. Half is taken off each way.',
    },
    'midi.port': {
      type: 'text',
      maxLength: 200,
      check: checkNamed,
      default: 'auto',
      label: 'MIDI port',
      help: "The path of the serial port for DIN MIDI, or off. Auto is the box's own port, or a simulated one under --sim.",
      disrupts: true,
    },
    'midi.usb': {
      type: 'text',
      maxLength: 200,
      check: checkNamed,
      default: 'off',
      label: 'USB MIDI',
      help: 'Part of the name of a USB MIDI interface, virtual for a port that other programs can connect to, or off.',
      disrupts: true,
    },
    relay: {
      type: 'switch',
      default: true,
      label: 'Relay and tally',
      help: "Drives the box's bypass relay, DAC mute and lock tally. Turn it off on a computer that has none.",
      disrupts: true,
    },
    watchdog: {
      type: 'switch',
      default: false,
      label: 'Watchdog',
      help: 'Lets the hardware watchdog restart the computer if the engine stops and cannot be restarted.',
    },
  },
} as const satisfies SettingGroup;
