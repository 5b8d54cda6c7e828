/** Lets a burst through, and then a steady number a second. */
export class RateLimit {
  private freeS = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly perSecond: number,
    private readonly burst: number,
  ) {}

  allows(event: Readonly<{ atS: number }>): boolean {
    const freeS = Math.max(this.freeS, event.atS) + 1 / this.perSecond;
    if (freeS - event.atS > (this.burst + 0.5) / this.perSecond) return false;
    this.freeS = freeS;
    return true;
  }
}
