// A short cut for a clean and steady signal: the next frame's edges are measured where the last frame says that they
// will be, with no clock to steer. A frame that is in any way a surprise is left for the clock to read afresh.
import { WORD_BITS } from '../word.js';
import { spikeOf } from './bit-clock.js';
import { type History, sumAt } from './history.js';
import { FRAME_EDGES, type Reading } from './reading.js';
import type { FrameTimer } from './timing.js';

/** See `Reading.evenness`. White noise at 12 dB gives about this. */
const LEAST_EVENNESS = 400;
const LEAST_SIZE_SHARE = 0.8;
/** Sizes are taken at whole samples, which is too coarse for shorter bits. */
const SHORTEST_BIT_SAMPLES = 14;
/** How far a frame's length and ends may lie from where they were expected. */
const TOLERANCE_BITS = 0.01;
/** If edges stray from their line by less than this (RMS), one in every few places a frame well enough. */
const EXACT_BITS = 0.001;
const FEW_EDGES = 5;

function isClean({ evenness, leastSize, meanSize }: Reading): boolean {
  return evenness > LEAST_EVENNESS && leastSize > LEAST_SIZE_SHARE * meanSize;
}

export class Cruise {
  constructor(
    private readonly history: History,
    private readonly timer: FrameTimer,
  ) {}

  /** Whether the frame after these two is worth a try. */
  suits(before: Reading, latest: Reading): boolean {
    const { bitSamples } = latest;
    const isSteady = Math.abs(bitSamples - before.bitSamples) * WORD_BITS < TOLERANCE_BITS * bitSamples;
    return isSteady && bitSamples >= SHORTEST_BIT_SAMPLES && isClean(latest);
  }

  /** Measures and places the frame after `previous`. Returns whether it is as clean and as punctual as expected. */
  read(previous: Reading, reading: Reading): boolean {
    this.measureSizes(previous, reading);
    reading.begin(previous.reverse);
    if (!isClean(reading)) return false;
    const { start, end, bitSamples } = reading;
    const stride = previous.timingScatter < (EXACT_BITS * bitSamples) ** 2 ? FEW_EDGES : 1;
    this.measureTimes(reading, stride);
    reading.lagSamples = previous.lagSamples;
    if (!this.timer.placeStraight(reading, stride)) return false;
    const miss =
      Math.abs(reading.start - reading.lagSamples - start) + Math.abs(reading.end - reading.lagSamples - end);
    return miss < 2 * TOLERANCE_BITS * bitSamples;
  }

  private measureSizes(previous: Reading, { expected, measured, sizes, areas }: Reading): void {
    const { sums, mask } = this.history;
    const { bitSamples, reverse } = previous;
    const halfBit = (bitSamples / 2 + 0.1) | 0;
    const perSample = 0.5 / halfBit;
    const step = reverse ? -bitSamples : bitSamples;
    const first = previous.end - previous.lagSamples + (reverse ? WORD_BITS * bitSamples : 0);
    for (let k = 0; k < FRAME_EDGES; k++) {
      const time = first + k * step;
      const at = (time + 0.5) & mask;
      const before = sums[(at - halfBit) & mask];
      const after = sums[(at + halfBit) & mask];
      expected[k] = measured[k] = time;
      sizes[k] = (after + before - 2 * sums[at]) * perSample;
      areas[k] = (after - before) * perSample;
    }
  }

  /** By the clock's own measure, so that a frame is placed alike whichever of the two reads it. */
  private measureTimes({ measured, sizes, bitSamples }: Reading, stride: number): void {
    const { sums, mask } = this.history;
    const eighth = bitSamples / 8;
    for (let k = 1; k < WORD_BITS; k += stride) {
      const time = measured[k];
      const near = sumAt(sums, mask, time + eighth) - sumAt(sums, mask, time - eighth);
      const around = sumAt(sums, mask, time + 3 * eighth) - sumAt(sums, mask, time - 3 * eighth);
      measured[k] = time - spikeOf(near, around) / (2 * sizes[k]);
    }
  }
}
