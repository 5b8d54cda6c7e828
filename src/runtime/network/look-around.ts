// What the network's services find out for their wire tasks.
import { hostname } from 'node:os';
import { DeviceError } from '../../drivers/device-error.js';
import { resolvePlace } from '../../drivers/network/resolve.js';
import { messageOf } from '../../engine/errors.js';
import type { Place } from '../../engine/network/address.js';
import type { ServiceContext } from '../services/service.js';

const LOOK_AGAIN_MS = 3000;

export function nameOnNetwork(setting: string): string {
  return setting || `TimeKeeper ${hostname().split('.')[0]}`;
}

/**
 * Calls `onLook` at once, and then every few seconds with the place that an endpoint names, since addresses come and go.
 * A name is never waited for, and one that stops resolving keeps its last address.
 */
export function keepLookingUp(context: ServiceContext, endpoint: string, onLook: (peer: Place | null) => void): void {
  let peer: Place | null = null;
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;
  let lastProblem = '';
  async function resolve(): Promise<void> {
    try {
      const found = await resolvePlace(endpoint);
      if (found.port === 0) throw new DeviceError(endpoint, 'nothing can be sent to port 0', 'Give the port.');
      peer = found;
    } catch (error) {
      if (messageOf(error) !== lastProblem)
        context.log({ kind: 'network', severity: 'warning', message: messageOf(error) });
      lastProblem = messageOf(error);
    }
  }
  async function look(): Promise<void> {
    if (endpoint !== 'off') await resolve();
    if (isStopped) return;
    onLook(peer);
    timer = setTimeout(() => look().catch(context.fail), LOOK_AGAIN_MS);
  }
  context.onStop(() => {
    isStopped = true;
    clearTimeout(timer);
  });
  onLook(null);
  look().catch(context.fail);
}

/** Returns a function that gives the task a value, unless it has that value already. */
export function keeperOf<Value>(context: ServiceContext, task: string): (value: Value) => void {
  let kept = '';
  return (value) => {
    if (JSON.stringify(value) !== kept) context.task(task).keep('surroundings', value);
    kept = JSON.stringify(value);
  };
}
