const FIRST_S = 0.25;
const LONGEST_S = 4;

/** Waits that double, each shortened at random so that many clients do not try in step. */
export class BackOff {
  private waitS = FIRST_S;
  private dueS = -Infinity;

  /** Whether to try now. If so, the next try is put off. */
  allows(nowS: number): boolean {
    if (nowS < this.dueS) return false;
    this.dueS = nowS + this.waitS * (1 - Math.random() / 2);
    this.waitS = Math.min(2 * this.waitS, LONGEST_S);
    return true;
  }

  reset(): void {
    this.waitS = FIRST_S;
    this.dueS = -Infinity;
  }
}
