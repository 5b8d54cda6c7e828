import { DeviceError } from '../../../drivers/device-error.js';
import { messageOf } from '../../../engine/errors.js';

/** A fault stops something from working, and a warning makes it worse. What is `absent` is not needed here. */
export type Status = 'ok' | 'absent' | 'warning' | 'fault';

export interface Finding {
  readonly status: Status;
  readonly detail: string;
  readonly remedy?: string;
}

export const ok = (detail: string): Finding => ({ status: 'ok', detail });
export const absent = (detail: string): Finding => ({ status: 'absent', detail });
export const warning = (detail: string, remedy: string): Finding => ({ status: 'warning', detail, remedy });
export const fault = (detail: string, remedy: string): Finding => ({ status: 'fault', detail, remedy });

/** A device that would not open. One that is in use may well be in use by TimeKeeper. */
export function findingOf(error: unknown): Finding {
  if (!(error instanceof DeviceError))
    return fault(messageOf(error), 'Run the check again, and report it if it stays.');
  const detail = `${error.device}: ${error.reason}`;
  if (!error.reason.includes('in use')) return fault(detail, error.remedy);
  return warning(detail, `That is right while TimeKeeper is running. If it is not: ${error.remedy}`);
}
