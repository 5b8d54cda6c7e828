// What the network's services find out for their wire tasks.
import { hostname } from 'node:os';
import type { Place } from '../../engine/network/address.js';
import type { ServiceContext } from '../services/service.js';
import { PlaceFinder } from './place-finder.js';

const LOOK_AGAIN_MS = 3000;

export function nameOnNetwork(setting: string): string {
  return setting || `TimeKeeper ${hostname().split('.')[0]}`;
}

/** Calls `onLook` at once, and then every few seconds with the place that an endpoint names, as addresses come and go. */
export function keepLookingUp(
  context: ServiceContext,
  endpoint: string,
  onLook: (place: Readonly<Place> | null) => void,
): void {
  const finder = new PlaceFinder(endpoint);
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;
  async function look(): Promise<void> {
    const known = finder.problem;
    if (endpoint !== 'off') await finder.look();
    if (isStopped) return;
    const { place, problem } = finder;
    if (problem && problem !== known) context.log({ kind: 'network', severity: 'warning', message: problem });
    onLook(place);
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
