import { DeviceError } from '../device-error.js';
import { errnoName, errnoText } from '../system/errno.js';

type Fault = readonly [reason: string, remedy: string];

const MISSING: Fault = [
  'there is no such audio device',
  'Check that it is plugged in or that its overlay is loaded, and set audio.device to one that "timekeeper doctor" lists.',
];
const FORBIDDEN: Fault = [
  'this user may not open the audio device',
  'Add the user to the audio group ("sudo usermod -aG audio $USER") and log in again.',
];
const OPEN_FAULTS: Readonly<Record<string, Fault>> = {
  ENOENT: MISSING,
  ENODEV: MISSING,
  ENXIO: MISSING,
  EINVAL: MISSING,
  EACCES: FORBIDDEN,
  EPERM: FORBIDDEN,
  EBUSY: [
    'the audio device is in use by another program',
    'Stop that program ("fuser -v /dev/snd/*" names it), or set audio.device to another device.',
  ],
  ENOTSUP: [
    'the audio device has no format that TimeKeeper knows',
    'Write "plughw:" in place of "hw:" in audio.device.',
  ],
  ENOSYS: ['the ALSA library is not installed', 'Install it (on Debian: apt install libasound2).'],
};

/** Each `result` is minus errno. */
export function isMissing(result: number): boolean {
  return OPEN_FAULTS[errnoName(result)] === MISSING;
}

export function openError(name: string, result: number): DeviceError {
  const other: Fault = [`the audio device cannot be opened (${errnoText(result)})`, 'Run "timekeeper doctor".'];
  return new DeviceError(name, ...(OPEN_FAULTS[errnoName(result)] ?? other));
}

export function goneError(name: string, cause: string): DeviceError {
  return new DeviceError(name, `the audio device has gone (${cause})`, 'Plug it in again.');
}

export function stalledError(name: string): DeviceError {
  return new DeviceError(name, 'the audio device has stalled', 'Check its cable, its power and its clock source.');
}

export function unclockedError(name: string): DeviceError {
  return new DeviceError(name, 'the audio device keeps no time', 'Set audio.device to a sound card, or to off.');
}
