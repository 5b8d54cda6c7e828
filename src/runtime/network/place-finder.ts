import { systemClock } from '../../drivers/clock/system-clock.js';
import { resolvePlace } from '../../drivers/network/resolve.js';
import { InputError, messageOf } from '../../engine/errors.js';
import type { Place } from '../../engine/network/address.js';

/** Where a `HOST:PORT` to send to is now. A name that stops resolving keeps its last address. */
export class PlaceFinder {
  place: Readonly<Place> | null = null;
  /** Why the last look-up failed. */
  problem: string | null = null;
  private lookedS = -Infinity;

  constructor(readonly endpoint: string) {}

  /** Looks it up, unless that is under way or was done in the last `maxAgeS`. It never rejects. */
  async look(maxAgeS = 0): Promise<void> {
    if (systemClock.nowS() - this.lookedS < maxAgeS) return;
    this.lookedS = Infinity;
    try {
      const found = await resolvePlace(this.endpoint);
      if (found.port === 0) throw new InputError(`${this.endpoint}: nothing can be sent to port 0. Give the port.`);
      this.place = found;
      this.problem = null;
    } catch (error) {
      this.problem = messageOf(error);
    }
    this.lookedS = systemClock.nowS();
  }
}
