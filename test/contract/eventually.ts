import { setImmediate } from 'node:timers/promises';
import type { Clock } from '../../src/drivers/clock/clock.js';

/** Polls in the clock's time, real or virtual, until `poll` gives something. */
export async function eventually<T>(clock: Clock, poll: () => T | null | undefined | false): Promise<T> {
  for (const endS = clock.nowS() + 20; clock.nowS() < endS; clock.sleepUntil(clock.nowS() + 0.001)) {
    const result = poll();
    if (result) return result;
    await setImmediate();
  }
  throw new Error('nothing came within 20 s');
}
