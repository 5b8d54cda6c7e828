import type { Clock } from '../clock/clock.js';
import type { Watchdog } from './watchdog.js';

/** Restarts nothing, but tells whether a real one would have. */
export class SimulatedWatchdog implements Watchdog {
  feeds = 0;
  isArmed = true;
  private deadlineS: number;

  constructor(
    private readonly clock: Clock,
    private readonly timeoutS: number = 15,
  ) {
    this.deadlineS = clock.nowS() + timeoutS;
  }

  /** Once true, it stays so. */
  get hasFired(): boolean {
    return this.clock.nowS() > this.deadlineS;
  }

  feed(): void {
    if (!this.isArmed || this.hasFired) return;
    this.feeds++;
    this.deadlineS = this.clock.nowS() + this.timeoutS;
  }

  close(): void {
    if (!this.hasFired) this.deadlineS = Infinity;
    this.isArmed = false;
  }
}
