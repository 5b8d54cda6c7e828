import type { Clock } from '../../drivers/clock/clock.js';

const TICK_S = 0.001;
const SLACK_S = 0.0001;

/** The system's time of day to well under a millisecond, though `Date.now` counts whole ones. */
export class WallClock {
  /** Unix time less the monotonic clock. NTP slews both alike, so only a step changes it. */
  private offsetS = Number.NaN;

  constructor(
    private readonly clock: Clock,
    private readonly dateNowMs: () => number = Date.now,
  ) {}

  unixAt(monotonicS: number): number {
    const beforeS = this.clock.nowS();
    const tickS = this.dateNowMs() / 1000;
    const afterS = this.clock.nowS();
    const holds = this.offsetS > tickS - afterS - SLACK_S && this.offsetS < tickS + TICK_S - beforeS + SLACK_S;
    if (!holds) this.catchTick();
    return monotonicS + this.offsetS;
  }

  private catchTick(): void {
    const giveUpS = this.clock.nowS() + 2 * TICK_S;
    const firstMs = this.dateNowMs();
    let tickMs = firstMs;
    while (tickMs === firstMs && this.clock.nowS() < giveUpS) tickMs = this.dateNowMs();
    this.offsetS = tickMs / 1000 - this.clock.nowS();
  }
}
