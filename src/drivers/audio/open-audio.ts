import { DeviceError } from '../device-error.js';
import { alsaAddon } from '../system/addon.js';
import { AlsaAudioDevice, type AudioOptions } from './alsa-audio.js';
import type { AudioDevice } from './audio-device.js';
import { CaptureOnlyAudioDevice } from './capture-only-audio.js';

const CAPTURE_PREFIX = 'capture:';

/**
 * Opens and starts a real card for the calling thread, or throws a DeviceError.
 * `capture:NAME`, and any name where the addon has no ALSA, gives input alone through `alsa-capture`.
 */
export function openAudioDevice(name: string, options: AudioOptions = {}): AudioDevice {
  if (process.platform !== 'linux') {
    throw new DeviceError(name, 'sound cards are supported only on Linux', 'Use --sim, with --ltc-in to play a file.');
  }
  if (name.startsWith(CAPTURE_PREFIX)) return new CaptureOnlyAudioDevice(name.slice(CAPTURE_PREFIX.length));
  return alsaAddon ? AlsaAudioDevice.open(alsaAddon, name, options) : new CaptureOnlyAudioDevice(name);
}
