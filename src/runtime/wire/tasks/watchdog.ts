import { openHardwareWatchdog, WATCHDOG_PATH } from '../../../drivers/watchdog/hardware-watchdog.js';
import { SimulatedWatchdog } from '../../../drivers/watchdog/simulated-watchdog.js';
import type { Watchdog } from '../../../drivers/watchdog/watchdog.js';
import type { WireTask, WireTaskDefinition, WireTurn } from '../wire-task.js';

const FEED_EVERY_S = 0.5;

/** Feeds the watchdog while the engine advances. Being a wire task, it vouches for both real-time threads. */
class WatchdogTask implements WireTask {
  private fedS = -Infinity;

  constructor(private readonly watchdog: Watchdog) {}

  turn(turn: Readonly<WireTurn>): void {
    if (!turn.isAdvancing || turn.monotonicS - this.fedS < FEED_EVERY_S) return;
    this.fedS = turn.monotonicS;
    this.watchdog.feed();
  }
}

export const WATCHDOG: WireTaskDefinition = {
  name: 'watchdog',
  wanted: (settings) => settings.watchdog,
  start({ simulated, clock, onStop, reportDevice }): WireTask {
    // The variable lets a plain file stand in. It is no setting, since a setting could then write to any file.
    const path = process.env.TIMEKEEPER_WATCHDOG_FILE ?? WATCHDOG_PATH;
    const watchdog = simulated ? new SimulatedWatchdog(clock) : openHardwareWatchdog(path);
    onStop(() => watchdog.close());
    reportDevice({ name: simulated ? 'simulated' : path, state: simulated ? 'simulated' : 'ok', problem: null });
    return new WatchdogTask(watchdog);
  },
};
