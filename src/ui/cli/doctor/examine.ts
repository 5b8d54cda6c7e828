import { AUDIO } from '../../../drivers/pins.js';
import type { Settings } from '../../../engine/settings/schema.js';
import { audioDeviceOf, midiPortOf } from '../../../runtime/device-choice.js';
import { checkAudio, checkDinMidi, checkUsbMidi } from './device-checks.js';
import { type Finding, findingOf } from './finding.js';
import type { Machine } from './machine.js';
import { checkOverlay } from './overlay-check.js';
import { checkButtons, checkDisplay, checkLines } from './panel-checks.js';
import { checkAddon, checkClock, checkKernel, checkPriority, checkWatchdog } from './system-checks.js';

export interface Result extends Finding {
  readonly check: string;
}

type Check = () => Finding | Finding[] | Promise<Finding>;

/** Runs every check, whatever the others find. */
export async function examine(machine: Machine, settings: Settings): Promise<Result[]> {
  const audio = audioDeviceOf(settings, false);
  const checks: Record<string, Check> = {
    addon: checkAddon,
    priority: checkPriority,
    kernel: () => checkKernel(machine),
    overlay: () => checkOverlay(machine, audio.name.includes(AUDIO.cardName)),
    audio: () => checkAudio(audio),
    midi: () => checkDinMidi(midiPortOf(settings, false)),
    'usb-midi': () => checkUsbMidi(settings['midi.usb']),
    display: () => checkDisplay(machine),
    buttons: () => checkButtons(machine),
    lines: () => checkLines(machine),
    watchdog: () => checkWatchdog(machine, settings.watchdog),
    clock: () => checkClock(machine),
  };
  const results: Result[] = [];
  for (const [check, run] of Object.entries(checks)) {
    const findings = await Promise.resolve().then<Finding | Finding[]>(run).catch(findingOf);
    results.push(...[findings].flat().map((finding) => ({ check, ...finding })));
  }
  return results;
}
