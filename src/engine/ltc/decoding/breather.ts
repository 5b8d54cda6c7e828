// Keeps the decoder's costly jobs apart, so that no period of a sound card gets two of them.
import type { History } from './history.js';

/** A little under the usual period of 256 samples at 48 kHz, which whole steps then round it up to. */
const BREATHER_SECONDS = 0.005;

export class Breather {
  private until = -0;

  constructor(
    private readonly history: History,
    private readonly sampleRateHz: number,
  ) {}

  get isOver(): boolean {
    return this.history.now >= this.until;
  }

  /** A costly job has been done. Fast frames get a shorter breather, or they would pile up. */
  take(frameSamples: number): void {
    this.until = this.history.now + Math.min(BREATHER_SECONDS * this.sampleRateHz, frameSamples / 4);
  }
}
