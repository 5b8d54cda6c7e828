// Measures a frame's signal-to-noise ratio from how much edges differ that ought to be alike.
import { WORD_BITS } from '../word.js';
import { TINY } from './history.js';
import type { Reading } from './reading.js';

/** Edges are compared only with those between the same two bits, so that a filtered signal is not called noisy. */
const KINDS = 4;
const BEST_RATIO = 1e6;

export class NoiseMeter {
  private readonly counts = new Int32Array(KINDS);
  private readonly sizes = new Float64Array(KINDS);
  private readonly areas = new Float64Array(KINDS);

  measure(reading: Reading): void {
    const { counts, sizes, areas } = this;
    const edges = WORD_BITS - 1;
    let offset = 0;
    for (let k = 1; k <= edges; k++) offset += reading.areas[k];
    offset /= edges;
    for (let kind = 0; kind < KINDS; kind++) counts[kind] = sizes[kind] = areas[kind] = 0;
    let sizeNoise = 0;
    let areaNoise = 0;
    let sign = 1;
    let before = reading.word[0] & 1;
    for (let k = 1; k <= edges; k++) {
      const after = (reading.word[k >> 3] >> (k & 7)) & 1;
      const kind = 2 * before + after;
      const area = reading.areas[k] - offset;
      counts[kind]++;
      sizes[kind] += sign * reading.sizes[k];
      areas[kind] += sign * area;
      sizeNoise += reading.sizes[k] * reading.sizes[k];
      areaNoise += area * area;
      sign *= 2 * after - 1;
      before = after;
    }
    let signal = 0;
    for (let kind = 0; kind < KINDS; kind++) {
      if (counts[kind] === 0) continue;
      signal += (sizes[kind] * sizes[kind]) / counts[kind];
      areaNoise -= (areas[kind] * areas[kind]) / counts[kind];
    }
    sizeNoise -= signal;
    // An edge sums a bit's samples, which lifts the signal over white noise by their number. Hum shows only in the areas.
    const bitSamples = (reading.end - reading.start) / WORD_BITS;
    const noise = sizeNoise * bitSamples + Math.max(0, areaNoise - sizeNoise);
    reading.signalToNoise = signal / Math.max(noise, signal / BEST_RATIO, TINY);
  }
}
