// Measures a frame's signal-to-noise ratio. The noise is how much samples differ that ought to be alike.
import { WORD_BITS } from '../word.js';
import { type EdgeShape, NARROW_STEP, SPIKE, WIDE_STEP } from './bit-clock.js';
import { type History, sumAt, TINY } from './history.js';
import type { Reading } from './reading.js';

/** Bits are compared only with those of the same value after the same bit, so a filtered signal is not called noisy. */
const KINDS = 4;
const BEST_RATIO = 1e6;
/** An edge's size over the signal's RMS level. For spikes it is a typical figure. */
const SIZE_OVER_LEVEL = { [WIDE_STEP]: 1, [NARROW_STEP]: 0.22, [SPIKE]: 0.25 };
/** In a bit of fewer samples than this, the nearest sample is too far from the place that is wanted. */
const FEW_SAMPLES = 12;

export class NoiseMeter {
  private readonly samples = new Float64Array(WORD_BITS);
  /** For each kind of bit and each of its two polarities. */
  private readonly counts = new Int32Array(2 * KINDS);
  private readonly sums = new Float64Array(2 * KINDS);

  constructor(private readonly history: History) {}

  measure(reading: Reading, shape: EdgeShape): void {
    const { counts, sums, samples } = this;
    const { word } = reading;
    this.takeSamples(reading);
    for (let kind = 0; kind < 2 * KINDS; kind++) counts[kind] = sums[kind] = 0;
    let squares = 0;
    let polarity = 0;
    let before = word[0] & 1;
    for (let k = 1; k < WORD_BITS; k++) {
      const bit = (word[k >> 3] >> (k & 7)) & 1;
      const kind = 4 * polarity + 2 * before + bit;
      counts[kind]++;
      sums[kind] += samples[k];
      squares += samples[k] * samples[k];
      polarity ^= bit ^ 1;
      before = bit;
    }
    let freedom = WORD_BITS - 1;
    for (let kind = 0; kind < 2 * KINDS; kind++) {
      if (counts[kind] === 0) continue;
      squares -= (sums[kind] * sums[kind]) / counts[kind];
      freedom--;
    }
    const signal = reading.meanSize / SIZE_OVER_LEVEL[shape];
    const power = signal * signal + TINY;
    reading.signalToNoise = power / Math.max(squares / freedom, power / BEST_RATIO);
  }

  /** One from each bit, where the level is flattest. */
  private takeSamples({ expected }: Reading): void {
    const { sums, mask } = this.history;
    const { samples } = this;
    const quarterBit = (expected[WORD_BITS] - expected[0]) / (4 * WORD_BITS);
    if (4 * Math.abs(quarterBit) < FEW_SAMPLES) {
      for (let k = 1; k < WORD_BITS; k++) {
        samples[k] =
          sumAt(sums, mask, expected[k] + quarterBit + 0.5) - sumAt(sums, mask, expected[k] + quarterBit - 0.5);
      }
      return;
    }
    for (let k = 1; k < WORD_BITS; k++) {
      const index = (expected[k] + quarterBit) & mask;
      samples[k] = sums[index + 1] - sums[index];
    }
  }
}
