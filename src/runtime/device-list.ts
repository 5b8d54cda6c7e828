import type { DeviceStatus, LogEntry } from '../ui/box.js';

/** The state of each device by its role. A fault is logged when it appears or changes, and not on each retry. */
export class DeviceList {
  all: readonly DeviceStatus[] = [];
  private readonly byRole = new Map<string, DeviceStatus>();

  constructor(private readonly log: (entry: LogEntry) => void) {}

  /** Two parts on different threads can take turns at one role, so the one that stops may be heard last. */
  retire({ role, name }: DeviceStatus): void {
    if (this.byRole.get(role)?.name === name) this.report({ role, name, state: 'off', problem: null });
  }

  report(device: DeviceStatus): void {
    const { role, name, state, problem } = device;
    const before = this.byRole.get(role);
    this.byRole.set(role, device);
    this.all = [...this.byRole.values()];
    const kind = 'device';
    const subject = name === role ? role : `${role} (${name})`;
    if (problem !== null && problem !== before?.problem)
      this.log({ kind, severity: state === 'missing' ? 'error' : 'warning', message: `${role}: ${problem}` });
    else if (state === 'ok' && before?.state === 'missing')
      this.log({ kind, severity: 'info', message: `${subject} is working again` });
  }
}
