import { openAudioDevice } from '../drivers/audio/open-audio.js';
import { systemClock } from '../drivers/clock/system-clock.js';
import { openKernelLine } from '../drivers/gpio/kernel-line.js';
import type { OutputLine } from '../drivers/gpio/output-line.js';
import { CONTACTS, type ContactName, HEARTBEAT } from '../drivers/pins.js';
import { InputError, messageOf } from '../engine/errors.js';
import type { Settings } from '../engine/settings/schema.js';
import { measureRoundTrip, type RoundTrip } from './audio/round-trip.js';
import { openBoardLine } from './board-lines.js';
import { audioDeviceOf } from './device-choice.js';

/** Output may be as late as it likes, since only its place on the counter is measured. */
const MARGIN_S = 0.1;

/** The DAC reaches the jack only while it is enabled and the heartbeat runs, which also powers the contacts. */
function openRelay(warn: (message: string) => void): OutputLine[] {
  try {
    for (const name of Object.keys(CONTACTS)) openBoardLine(name as ContactName, openKernelLine).close();
    return [openBoardLine('dacEnable', openKernelLine), openBoardLine('heartbeat', openKernelLine)];
  } catch (error) {
    warn(messageOf(error));
    return [];
  }
}

/** Measures the round trip of the card that the settings name. It needs the card to itself. */
export function calibrate(settings: Settings, warn: (message: string) => void): RoundTrip & { device: string } {
  const { kind, name } = audioDeviceOf(settings, false);
  if (kind === 'off') throw new InputError('audio.device: it is off; name the card to calibrate');
  const device = openAudioDevice(name, { marginS: MARGIN_S });
  const lines = settings.relay ? openRelay(warn) : [];
  const [dacEnable, heartbeat] = lines;
  try {
    const holdRelay = (): void => {
      dacEnable?.set(true);
      heartbeat?.set(Math.floor((1000 * systemClock.nowS()) / HEARTBEAT.toggleMs) % 2 === 0);
    };
    return { device: name, ...measureRoundTrip(device, settings['ltc.level'], holdRelay) };
  } finally {
    for (const each of [...lines, device]) each.close();
  }
}
