export const CLOCK_LINE_SLOTS = 3;

/** The straight line between the monotonic clock and engine time, which is the converter's. */
export class ClockLine {
  /** One point on the line. */
  monotonicS = 0;
  engineS = 0;
  /** Engine seconds in a monotonic second. */
  ratio = 1;

  engineAt(monotonicS: number): number {
    return this.engineS + (monotonicS - this.monotonicS) * this.ratio;
  }

  monotonicAt(engineS: number): number {
    return this.monotonicS + (engineS - this.engineS) / this.ratio;
  }

  pack(slots: Float64Array, at: number): void {
    slots[at] = this.monotonicS;
    slots[at + 1] = this.engineS;
    slots[at + 2] = this.ratio;
  }

  unpack(slots: Float64Array, at: number): void {
    this.monotonicS = slots[at];
    this.engineS = slots[at + 1];
    this.ratio = slots[at + 2];
  }
}
