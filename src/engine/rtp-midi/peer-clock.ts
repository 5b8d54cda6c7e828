import { readSyncTicks, TICKS_PER_S } from './session-packet.js';

/** An exchange that took longer than this says nothing. */
const MAX_ROUND_TRIP_S = 1;
/** A stamp further than this from its packet's arrival is not on the clock that the peer synchronised. */
const MAX_STAMP_ERROR_S = 0.25;
/** Stamps must keep to that clock for this long before they are used. */
const PROOF_S = 1;
/** More than two crystals drift apart. */
const DRIFT = 200e-6;
/** If no packet has been nearly as quick as the quickest for this long, the path or the peer's clock has changed. */
const SLOW_PATH_S = 0.02;
const RELEARN_S = 1;

/**
 * Turns a peer's stamps into engine time. The clock exchange proves that they are times at all and measures the path;
 * the quickest recent packets then give the phase, since a peer may synchronise only once a minute.
 */
export class PeerClock {
  roundTripS = Number.NaN;
  private shortestTripS = 0;
  /** Their ticks less ours. */
  private offsetTicks = 0;
  /** The last stamp, and the earliest that it could have arrived. */
  private ticks = 0;
  private earliestS = Number.NaN;
  private quickS = 0;
  private doubtedS = Number.NaN;

  reset(): void {
    this.roundTripS = this.earliestS = this.doubtedS = Number.NaN;
    this.shortestTripS = 0;
  }

  /** Takes the three times of a finished exchange. */
  learn(exchange: Uint8Array, startedByUs: boolean): void {
    const first = readSyncTicks(exchange, 0);
    const tripTicks = (readSyncTicks(exchange, 2) - first) | 0;
    if (tripTicks < 0 || tripTicks > MAX_ROUND_TRIP_S * TICKS_PER_S) return;
    const ahead = (readSyncTicks(exchange, 1) - first - (tripTicks >> 1)) | 0;
    const tripS = tripTicks / TICKS_PER_S;
    this.offsetTicks = startedByUs ? ahead : -ahead | 0;
    this.shortestTripS = Number.isNaN(this.roundTripS) ? tripS : Math.min(this.shortestTripS, tripS);
    this.roundTripS = tripS;
  }

  /** Changes `event.atS` from a packet's arrival to the instant of its last stamp, `event.ticks`. */
  date(event: { ticks: number; atS: number }): void {
    const { ticks, atS } = event;
    const errorS = ((ticks - this.offsetTicks - Math.round(atS * TICKS_PER_S)) | 0) / TICKS_PER_S;
    const fits = this.roundTripS >= 0 && Math.abs(errorS) < MAX_STAMP_ERROR_S;
    if (!fits || Number.isNaN(this.doubtedS)) this.doubtedS = atS;
    const isTime = atS - this.doubtedS > PROOF_S;
    const expectedS = this.earliestS + (((ticks - this.ticks) | 0) / TICKS_PER_S) * (1 + DRIFT);
    const believes = isTime && atS > expectedS && atS - expectedS < MAX_STAMP_ERROR_S && atS - this.quickS < RELEARN_S;
    this.ticks = ticks;
    this.earliestS = believes ? expectedS : atS;
    if (atS - this.earliestS < SLOW_PATH_S) this.quickS = atS;
    event.atS = this.earliestS - this.shortestTripS / 2;
  }
}
