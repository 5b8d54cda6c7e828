// The computer itself: the addon, scheduling, the watchdog and the time of day.
import { constants } from 'node:os';
import { ADDON_REMEDY, addon, addonProblem, alsaAddon } from '../../../drivers/system/addon.js';
import { PRIORITY_REMEDY, setThreadPriority } from '../../../drivers/system/priority.js';
import { WATCHDOG_PATH, watchdogError } from '../../../drivers/watchdog/hardware-watchdog.js';
import { absent, type Finding, findingOf, ok, warning } from './finding.js';
import type { Machine } from './machine.js';

/** No lower than any thread of the box asks for. */
const HIGHEST_PRIORITY = 80;

export function checkAddon(): Finding {
  if (process.platform !== 'linux') return absent('it needs Linux');
  if (alsaAddon) return ok('built, with ALSA');
  if (addon) return warning('it was built without the ALSA headers, so there is no audio output', ADDON_REMEDY);
  return warning(`${addonProblem}, so there is no audio output and timing is looser`, ADDON_REMEDY);
}

export function checkPriority(): Finding {
  if (process.platform !== 'linux') return absent('real-time priority needs Linux');
  const refusal = setThreadPriority(HIGHEST_PRIORITY);
  if (refusal) return warning(`no real-time priority (${refusal}), so other programs can delay MTC`, PRIORITY_REMEDY);
  setThreadPriority(0);
  return ok('real-time priority is allowed');
}

export function checkKernel(machine: Machine): Finding[] {
  const release = machine.read('/proc/sys/kernel/osrelease');
  if (!release) return [absent('this is not Linux')];
  const isRealTime = machine.read('/sys/kernel/realtime') === '1' || /PREEMPT_RT/.test(machine.read('/proc/version'));
  const findings = [
    isRealTime
      ? ok(`${release}, with PREEMPT_RT`)
      : warning(`${release} is not a real-time kernel`, 'For shows, boot a kernel built with PREEMPT_RT.'),
  ];
  const governor = machine.read('/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor');
  if (governor && governor !== 'performance') {
    const remedy = "Add cpufreq.default_governor=performance to the kernel's command line.";
    findings.push(warning(`the "${governor}" governor slows the processor when it is idle`, remedy));
  }
  return findings;
}

/** Opening a watchdog arms it, so this only looks. */
export function checkWatchdog(machine: Machine, isWanted: boolean): Finding {
  const isThere = machine.has(WATCHDOG_PATH);
  if (!isWanted) return absent(isThere ? `${WATCHDOG_PATH} is there, but the watchdog setting is off` : 'none found');
  if (!isThere) return findingOf(watchdogError(WATCHDOG_PATH, -constants.errno.ENOENT));
  if (!machine.allows(WATCHDOG_PATH, 'write')) return findingOf(watchdogError(WATCHDOG_PATH, -constants.errno.EACCES));
  const isActive = machine.read('/sys/class/watchdog/watchdog0/state') === 'active';
  return ok(`${WATCHDOG_PATH}, ${isActive ? 'armed by a running program' : 'not armed'}`);
}

/** `isSynced` is 1, 0, or negative if the kernel cannot be asked. */
export function checkClock(machine: Machine, isSynced: number = addon?.isClockSynced() ?? -1): Finding {
  if (isSynced < 0) return absent('whether the system clock is synchronised cannot be told without the addon');
  if (isSynced) return ok('the system clock is synchronised');
  const source = machine.has('/dev/rtc0') ? 'runs free from the battery clock' : 'is not synchronised';
  return warning(
    `the system clock ${source}, so time-of-day timecode may be wrong; nothing else depends on it`,
    'Run chrony or linuxptp with a server in reach.',
  );
}
