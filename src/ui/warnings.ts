import type { BoxStatus, DeviceStatus } from './box.js';

export function deviceWarnings(devices: readonly DeviceStatus[]): string[] {
  return devices.flatMap(({ role, state, problem }) => (state === 'missing' ? [problem ?? `No ${role} device`] : []));
}

/** For a screen that shows missing devices in a way of its own. */
export function warningsBesideDevices({ warnings, devices }: BoxStatus): string[] {
  const shown = deviceWarnings(devices);
  return warnings.filter((warning) => !shown.includes(warning));
}
