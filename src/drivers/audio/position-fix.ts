import { systemClock } from '../clock/system-clock.js';
import type { AlsaStream } from './alsa-stream.js';

const OBSERVATIONS = 32;
/** No whole number of samples at any usual rate, so that each observation falls on another part of a sample. */
export const OBSERVATION_GAP_S = 154e-6;

export function awaitNextObservation(): void {
  systemClock.sleepUntil((Math.floor(systemClock.nowS() / OBSERVATION_GAP_S) + 1) * OBSERVATION_GAP_S);
}

/**
 * Where a stream stood at an instant, to a small part of a sample. A card reports whole samples and the clock is read
 * after it, so every observation is behind the truth. Of many, the one that is furthest ahead is the nearest.
 */
export class PositionFix {
  /** Both are of the last full set of observations. */
  position = 0;
  stampS = Number.NaN;
  private bestPosition = 0;
  private bestStampS = 0;
  private count = 0;

  constructor(
    private readonly stream: AlsaStream,
    /** Samples in a second of the monotonic clock. */
    public rateHz: number,
  ) {}

  /** Takes the stream's last observation. Returns true when that filled the set, which then starts again. */
  add(): boolean {
    const { converterPosition, stampS } = this.stream;
    if (this.count++ === 0 || converterPosition - this.bestPosition > (stampS - this.bestStampS) * this.rateHz) {
      this.bestPosition = converterPosition;
      this.bestStampS = stampS;
    }
    if (this.count < OBSERVATIONS) return false;
    this.position = this.bestPosition;
    this.stampS = this.bestStampS;
    this.clear();
    return true;
  }

  clear(): void {
    this.count = 0;
  }

  /** By how many whole samples this position is ahead of another on the same clock. */
  samplesAheadOf(other: Pick<PositionFix, 'position' | 'stampS'>): number {
    return Math.round(this.position + (other.stampS - this.stampS) * this.rateHz - other.position);
  }
}
