import { readSyncTicks, TICKS_PER_S } from './session-packet.js';

/** An exchange that took longer than this says nothing. */
const MAX_ROUND_TRIP_S = 1;
/** A stamp further than this before or after its packet's arrival is not on the clock that the peer synchronised. */
const MAX_LAG_S = 0.25;
const MAX_LEAD_S = 0.5;
/** Stamps that have strayed must keep to that clock for this long. One that stands still gets through it sooner. */
const PROOF_S = 1;
/** More than two crystals drift apart. */
const DRIFT = 200e-6;
/** If no packet has been nearly as quick as the quickest for this long, the path or the peer's clock has changed. */
const SLOW_PATH_S = 0.02;
const RELEARN_S = 1;
/** Some peers' clocks step by a millisecond or more, which a stamp that is ahead must exceed. */
const COARSE_CLOCK_S = 0.002;
/** A peer that sends ahead is believed about a packet that was held up for this long. */
const MAX_STALL_S = 2;

/**
 * Turns a peer's stamps into engine time. The clock exchange proves that they are times at all and measures the path;
 * the quickest recent packets then give the phase, since a peer may synchronise only once a minute. But macOS sends
 * what a program has scheduled before its time, and for such a peer only the exchange can give the phase.
 */
export class PeerClock {
  roundTripS = Number.NaN;
  private shortestTripS = 0;
  /** Their ticks less ours; when that was measured; how far out it could be then, and how fast that grows. */
  private offsetTicks = 0;
  private measuredS = 0.5;
  private marginS = 0.5;
  private drift = DRIFT;
  private sendsAhead = false;
  /** The last stamp, and the earliest that it could have arrived. */
  private ticks = 0;
  private earliestS = Number.NaN;
  private quickS = 0;
  private strayedS = Number.NEGATIVE_INFINITY;

  get isSynchronised(): boolean {
    return this.roundTripS >= 0;
  }

  reset(): void {
    this.roundTripS = this.earliestS = Number.NaN;
    this.strayedS = Number.NEGATIVE_INFINITY;
    this.shortestTripS = 0;
    this.drift = DRIFT;
    this.sendsAhead = false;
  }

  /** Takes the three times of an exchange that has just finished. */
  learn(exchange: Uint8Array, startedByUs: boolean, now: Readonly<{ atS: number }>): void {
    const first = readSyncTicks(exchange, 0);
    const tripTicks = (readSyncTicks(exchange, 2) - first) | 0;
    if (tripTicks < 0 || tripTicks > MAX_ROUND_TRIP_S * TICKS_PER_S) return;
    const ahead = (readSyncTicks(exchange, 1) - first - (tripTicks >> 1)) | 0;
    const offsetTicks = startedByUs ? ahead : -ahead | 0;
    const isFirst = !this.isSynchronised;
    this.roundTripS = tripTicks / TICKS_PER_S;
    this.shortestTripS = isFirst ? this.roundTripS : Math.min(this.shortestTripS, this.roundTripS);
    if (!isFirst && !this.weigh(offsetTicks, now)) return;
    this.offsetTicks = offsetTicks;
    this.measuredS = now.atS;
    this.marginS = this.roundTripS / 2;
  }

  /** Changes `event.atS` from a packet's arrival to the instant of its last stamp, `event.ticks`. */
  date(event: { ticks: number; atS: number }): void {
    const { ticks, atS } = event;
    const leadS = ((ticks - this.offsetTicks - Math.round(atS * TICKS_PER_S)) | 0) / TICKS_PER_S;
    if (this.isSynchronised && (leadS < -MAX_LAG_S || leadS > MAX_LEAD_S)) this.strayedS = atS;
    const isTime = this.isSynchronised && atS - this.strayedS > PROOF_S;
    if (isTime && leadS > COARSE_CLOCK_S + this.marginS + this.drift * (atS - this.measuredS)) this.sendsAhead = true;
    if (this.sendsAhead && leadS > -MAX_STALL_S && leadS <= MAX_LEAD_S) event.atS += leadS;
    else this.dateByQuickest(event, isTime);
  }

  /** Notes how the clocks have drifted, and returns whether the newest exchange is better than the one that is kept. */
  private weigh(offsetTicks: number, now: Readonly<{ atS: number }>): boolean {
    const ageS = Math.max(now.atS - this.measuredS, 1 / TICKS_PER_S);
    const movedS = Math.abs((offsetTicks - this.offsetTicks) | 0) / TICKS_PER_S;
    const driftedS = movedS - this.marginS - this.roundTripS / 2 - COARSE_CLOCK_S;
    // A clock that is no crystal, or was stepped, may only have seemed to be ahead.
    const isUnsteady = driftedS > DRIFT * ageS;
    this.drift = isUnsteady ? (2 * movedS) / ageS : DRIFT;
    if (isUnsteady) this.sendsAhead = false;
    return isUnsteady || this.roundTripS / 2 <= this.marginS + DRIFT * ageS;
  }

  private dateByQuickest(event: { ticks: number; atS: number }, isTime: boolean): void {
    const { ticks, atS } = event;
    const expectedS = this.earliestS + (((ticks - this.ticks) | 0) / TICKS_PER_S) * (1 + DRIFT);
    const believes = isTime && atS > expectedS && atS - expectedS < MAX_LAG_S && atS - this.quickS < RELEARN_S;
    this.ticks = ticks;
    this.earliestS = believes ? expectedS : atS;
    if (atS - this.earliestS < SLOW_PATH_S) this.quickS = atS;
    event.atS = this.earliestS - this.shortestTripS / 2;
  }
}
