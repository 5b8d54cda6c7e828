// Which device the settings mean. Nothing is simulated unless --sim asks for it.
import { AUDIO, MIDI } from '../drivers/pins.js';
import type { Settings } from '../engine/settings/schema.js';

export interface DeviceChoice {
  readonly kind: 'off' | 'simulated' | 'real';
  readonly name: string;
}

function choose(
  settings: Settings,
  key: 'audio.device' | 'midi.port',
  simulated: boolean,
  builtIn: string,
): DeviceChoice {
  const setting = settings[key];
  const word = setting.toLowerCase();
  // A CueKeeper is a display, with no card or port of its own.
  const hasNone = word === 'auto' && !simulated && settings.product === 'cuekeeper';
  if (word === 'off' || hasNone) return { kind: 'off', name: 'off' };
  if (word !== 'auto') return { kind: 'real', name: setting };
  return simulated ? { kind: 'simulated', name: 'simulated' } : { kind: 'real', name: builtIn };
}

export function audioDeviceOf(settings: Settings, simulated: boolean): DeviceChoice {
  return choose(settings, 'audio.device', simulated, `hw:${AUDIO.cardName}`);
}

export function midiPortOf(settings: Settings, simulated: boolean): DeviceChoice {
  return choose(settings, 'midi.port', simulated, MIDI.path);
}

export function drivesBoardLines(settings: Settings, simulated: boolean): boolean {
  return settings.relay && !simulated;
}
