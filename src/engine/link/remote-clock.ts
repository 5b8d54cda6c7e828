import type { Datagram } from '../network/packets.js';
import { copyTimeline, type Timeline } from '../sync/timeline.js';
import type { Packet } from './packet.js';

/** How far two crystals are expected to differ, and how far that wanders in a second. */
const SKEW_SHARE = 100e-6;
const WANDER_SHARE = 0.3e-6;
/** No computer's clock is slewed faster than this for long. */
const MAX_SKEW_SHARE = 2e-3;
/** What a stamp may be wrong by. */
const STAMP_S = 10e-6;
const SURPRISE_SIGMAS = 4;
/** The clock can be used once it is known this well, or after this many round trips on a slow path. */
const SETTLED_S = 1.5e-3;
const SETTLED_TRIPS = 24;
/** The weight of one round trip in the figures that are shown. */
const SHOWN_SHARE = 0.1;

/**
 * Another machine's clock, as an offset and a skew from ours. A round trip proves that the offset lies in a span as
 * wide as the trip was long, so a Kalman filter that weighs each by its span learns most from the quickest.
 */
export class RemoteClock {
  /** At our `atS` the other clock is `offsetS` ahead, and it gains `skew` seconds in a second. */
  atS = 0;
  offsetS = 0;
  skew = 0;
  /** Averages over the last second or so: the round trip, and how far our estimate was ahead of what it measured. */
  roundTripS = 0;
  errorS = 0;

  private trips = 0;
  private errorWeight = 0;
  private offsetVariance = 0;
  private covariance = 0;
  private skewVariance = 0;
  /** The newest trip: the middle of its span, and half its width. */
  private measuredS = 0;
  private marginS = 0;

  get isSettled(): boolean {
    return this.trips >= SETTLED_TRIPS;
  }

  clear(): void {
    this.trips = 0;
  }

  /** Learns from a packet that echoes one of ours. */
  add(packet: Readonly<Packet>, arrival: Readonly<Datagram>): void {
    const latestS = packet.echoHeardS - packet.echoS;
    const earliestS = packet.sentS - arrival.monotonicS;
    const tripS = Math.max(0, latestS - earliestS);
    this.measuredS = (latestS + earliestS) / 2;
    this.marginS = tripS / 2 + STAMP_S;
    if (this.trips === 0) {
      this.start(arrival);
      this.roundTripS = tripS;
    } else {
      this.advance(arrival);
      this.confine();
      this.correct();
    }
    this.roundTripS += SHOWN_SHARE * (tripS - this.roundTripS);
    const weight = 1 / this.marginS ** 2;
    this.errorWeight = (1 - SHOWN_SHARE) * this.errorWeight + weight;
    this.errorS += (weight / this.errorWeight) * (this.offsetS - this.measuredS - this.errorS);
    this.trips = this.offsetVariance < SETTLED_S ** 2 ? SETTLED_TRIPS : Math.min(this.trips + 1, SETTLED_TRIPS);
  }

  /** Restates a timeline of the other machine on our clock. */
  toLocal(remote: Readonly<Timeline>, into: Timeline): void {
    copyTimeline(remote, into);
    into.atS = this.atS + (remote.atS - this.offsetS - this.atS) / (1 + this.skew);
    into.sinceS = this.atS + (remote.sinceS - this.offsetS - this.atS) / (1 + this.skew);
    into.framesPerSecond *= 1 + this.skew;
  }

  toRemote(local: Readonly<Timeline>, into: Timeline): void {
    copyTimeline(local, into);
    into.atS += this.offsetS + this.skew * (local.atS - this.atS);
    into.sinceS += this.offsetS + this.skew * (local.sinceS - this.atS);
    into.framesPerSecond /= 1 + this.skew;
  }

  private start(arrival: Readonly<Datagram>): void {
    this.atS = arrival.monotonicS;
    this.offsetS = this.measuredS;
    this.skew = this.covariance = this.errorS = this.errorWeight = 0;
    this.offsetVariance = this.marginS ** 2 / 3;
    this.skewVariance = SKEW_SHARE ** 2;
  }

  private advance(arrival: Readonly<Datagram>): void {
    const elapsedS = Math.max(0, arrival.monotonicS - this.atS);
    this.atS += elapsedS;
    this.offsetS += this.skew * elapsedS;
    this.offsetVariance += elapsedS * (2 * this.covariance + elapsedS * this.skewVariance);
    this.covariance += elapsedS * this.skewVariance;
    this.skewVariance += elapsedS * WANDER_SHARE ** 2;
  }

  /** An estimate outside the span is certainly wrong. If it is far outside, a clock has been stepped or slewed. */
  private confine(): void {
    const surpriseS = this.measuredS - this.offsetS;
    const missS = Math.abs(surpriseS) - this.marginS;
    if (missS <= 0) return;
    this.offsetS += Math.sign(surpriseS) * missS;
    if (missS ** 2 < SURPRISE_SIGMAS ** 2 * this.offsetVariance) return;
    this.offsetVariance += missS ** 2;
    this.skewVariance = Math.min(4 * this.skewVariance + SKEW_SHARE ** 2, MAX_SKEW_SHARE ** 2);
  }

  private correct(): void {
    const surpriseS = this.measuredS - this.offsetS;
    const variance = this.offsetVariance + this.marginS ** 2 / 3;
    const offsetGain = this.offsetVariance / variance;
    const skewGain = this.covariance / variance;
    this.offsetS += offsetGain * surpriseS;
    this.skew = Math.max(-MAX_SKEW_SHARE, Math.min(MAX_SKEW_SHARE, this.skew + skewGain * surpriseS));
    this.skewVariance -= skewGain * this.covariance;
    this.covariance *= 1 - offsetGain;
    this.offsetVariance *= 1 - offsetGain;
  }
}
