import { askTimeDaemons, type ClockSync, UNKNOWN_SYNC } from '../../drivers/clock/time-daemons.js';
import type { Service, ServiceContext } from '../services/service.js';

const ASK_MS = 5000;
const UNSYNCHRONISED = 'The system clock is not synchronised, so the time of day may be wrong';

export function start(context: ServiceContext): Service {
  let sync: ClockSync = UNKNOWN_SYNC;
  let isStopped = false;
  async function ask(): Promise<void> {
    const was = sync.state;
    sync = await askTimeDaemons();
    if (isStopped || sync.state === was) return;
    const isKept = sync.state === 'synchronised';
    const message = isKept ? `The system clock is synchronised to ${sync.reference} by ${sync.daemon}` : UNSYNCHRONISED;
    context.log({ kind: 'clock', severity: isKept ? 'info' : 'warning', input: 'clock', message });
  }
  const timer = setInterval(() => ask().catch(context.fail), ASK_MS);
  context.onStop(() => {
    isStopped = true;
    clearInterval(timer);
  });
  ask().catch(context.fail);
  return { status: () => sync, warnings: () => (sync.state === 'unsynchronised' ? [UNSYNCHRONISED] : []) };
}
