// Follows the edge that opens each bit, forwards or backwards in time, and measures its sign, size and instant.
// Two such edges in a row have the same sign if the bit between them is a 1, so they carry all the data.
import type { ClockGuess } from './clock-guess.js';
import { type History, sumAt, TINY } from './history.js';

/** The level over half a bit after the edge, less that before it: the best there is against white noise. */
export const WIDE_STEP = 0;
/** The same over an eighth of a bit, which loud low sounds disturb far less. */
export const NARROW_STEP = 1;
/** The area at the edge, less that around it. */
export const SPIKE = 2;
export type EdgeShape = typeof WIDE_STEP | typeof NARROW_STEP | typeof SPIKE;

export const EDGE_MASK = 511;
/** See `evenness`. */
const EVEN_SPIKES = 400;
const SHORTEST_HALF_BIT = 1.05;
/** The clock is a line through this many past edges: many in noise, and few while the speed is changing. */
const SHORTEST_MEMORY = 3;
const FIRST_MEMORY = 10;
const LONGEST_MEMORY = 120;
/** Timing noise, as a variance in bits, adds this many times itself to the shortest memory. */
const NOISE_MEMORY = 1500;
const JOLTED_MEMORY = 5;
const JOLT_VARIANCES = 40;
/** With a long memory the clock can steer by the edge before, so that the processor works on two edges at once. */
const UNHURRIED_MEMORY = 60;

/** The size of a spike, from the signal's area within an eighth of a bit of it and within three eighths. */
export function spikeOf(near: number, around: number): number {
  return 1.5 * near - 0.5 * around;
}

export class BitClock {
  /** For each edge, in a ring: where the clock expected it, and where it was. */
  readonly expected = new Float64Array(EDGE_MASK + 1);
  readonly measured = new Float64Array(EDGE_MASK + 1);
  /** Its signed size, and the area of the signal over a bit around it; both over the bit's length. */
  readonly sizes = new Float64Array(EDGE_MASK + 1);
  readonly areas = new Float64Array(EDGE_MASK + 1);
  shape: EdgeShape = WIDE_STEP;
  running = false;
  /** The place in the ring of the next edge, and its expected time. */
  head = 0;
  time = -0;
  halfBit = -0;
  /** Going backwards, the clock stops here. */
  earliest = -0;
  private direction = 1;
  private memory = -0;
  private usualSize = -0;
  private lastError = -0;
  private meanError = -0;
  private errorNoise = -0;

  constructor(private readonly history: History) {}

  /** The guessed edge takes place 0 going forwards; going backwards, the ring fills from the place before it. */
  start(guess: ClockGuess, shape: EdgeShape, direction: 1 | -1): void {
    this.shape = shape;
    this.direction = direction;
    this.running = true;
    this.head = direction > 0 ? 0 : EDGE_MASK;
    this.halfBit = guess.halfBit;
    this.time = direction > 0 ? guess.time : guess.time - 2 * guess.halfBit;
    this.memory = FIRST_MEMORY;
    this.usualSize = this.lastError = this.meanError = 0;
    this.errorNoise = (0.1 * guess.halfBit) ** 2;
  }

  /** Measures up to `mostEdges` edges, as far as there are samples. Returns how many. */
  follow(mostEdges: number): number {
    const { sums, mask, now } = this.history;
    const { shape, direction, earliest, expected, measured, sizes, areas } = this;
    let { time, halfBit, head, memory, usualSize, lastError, meanError, errorNoise } = this;
    let count = 0;
    for (; count < mostEdges && time + halfBit < now && time >= earliest; count++) {
      const eighth = halfBit / 4;
      const centre = sumAt(sums, mask, time);
      const nearAfter = sumAt(sums, mask, time + eighth);
      const nearBefore = sumAt(sums, mask, time - eighth);
      const around = sumAt(sums, mask, time + 3 * eighth) - sumAt(sums, mask, time - 3 * eighth);
      const farAfter = sumAt(sums, mask, time + halfBit);
      const farBefore = sumAt(sums, mask, time - halfBit);
      const narrowStep = nearAfter + nearBefore - 2 * centre;
      const spike = spikeOf(nearAfter - nearBefore, around);
      // A step that comes early or late looks a little like a spike, and a spike like a step.
      let size = farAfter + farBefore - 2 * centre;
      let lateness = -spike * halfBit;
      if (shape === NARROW_STEP) {
        size = narrowStep;
        lateness *= 0.2;
      } else if (shape === SPIKE) {
        size = spike;
        lateness = (narrowStep * eighth) / 2;
      }
      const magnitude = Math.abs(size);
      usualSize += usualSize > 0 ? (magnitude - usualSize) / 8 : magnitude;
      let error = (lateness * size) / (magnitude * (magnitude + usualSize) * 0.5 + TINY);
      if (Math.abs(error) > 1.5 * eighth) error = Math.sign(error) * 1.5 * eighth;
      const perSample = 0.5 / halfBit;
      expected[head] = time;
      measured[head] = time + error;
      sizes[head] = size * perSample;
      areas[head] = (farAfter - farBefore) * perSample;
      head = (head + direction) & EDGE_MASK;

      // Errors that keep to one side, or a large one on a sound edge of a clean signal, mean that the speed is changing.
      const isJolt = error * error > JOLT_VARIANCES * errorNoise + 0.1 * eighth * eighth;
      if (isJolt && Math.abs(magnitude - usualSize) < 0.3 * usualSize) memory = Math.min(memory, JOLTED_MEMORY);
      meanError += (error - meanError) / 8;
      errorNoise += ((error - lastError) * (error - lastError) * 0.5 - errorNoise) / 16;
      if (meanError * meanError > 0.5 * errorNoise) {
        memory = Math.max(SHORTEST_MEMORY + NOISE_MEMORY * errorNoise * perSample * perSample, 0.85 * memory);
      } else if (memory < LONGEST_MEMORY) memory += 0.5;
      const gain = 1 / (memory * (memory + 1));
      const steer = gain * (memory > UNHURRIED_MEMORY ? lastError : error);
      lastError = error;
      halfBit += direction * 3 * steer;
      time += direction * 2 * halfBit + (4 * memory - 2) * steer;
      if (halfBit < SHORTEST_HALF_BIT) break;
    }
    if (halfBit < SHORTEST_HALF_BIT || halfBit > mask / 32) this.running = false;
    this.time = time;
    this.halfBit = halfBit;
    this.head = head;
    this.memory = memory;
    this.usualSize = usualSize;
    this.lastError = lastError;
    this.meanError = meanError;
    this.errorNoise = errorNoise;
    return count;
  }

  /** The bit that ends at this edge. */
  bitBefore(edge: number): number {
    return +(this.sizes[edge & EDGE_MASK] > 0 === this.sizes[(edge - 1) & EDGE_MASK] > 0);
  }

  /** Whether some edges are really steps. A clock that looks for spikes can also settle beside those. */
  isOnSteps(first: number, count: number): boolean {
    const { sums, mask } = this.history;
    const { halfBit } = this;
    let agreeing = 0;
    let steps = 0;
    let squares = 0;
    let spikes = 0;
    let agreeingAtZeros = 0;
    let spikesAtZeros = 0;
    for (let i = 0; i < count; i++) {
      const time = this.expected[(first + i) & EDGE_MASK];
      const size = this.sizes[(first + i) & EDGE_MASK];
      const step = sumAt(sums, mask, time + halfBit) + sumAt(sums, mask, time - halfBit) - 2 * sumAt(sums, mask, time);
      agreeing += Math.sign(size) * step;
      steps += Math.abs(step);
      squares += step * step;
      spikes += Math.abs(size) * 2 * halfBit;
      if (i === 0 || i === count - 1 || this.bitBefore(first + i) || this.bitBefore(first + i + 1)) continue;
      agreeingAtZeros += Math.sign(size) * step;
      spikesAtZeros += Math.abs(size) * 2 * halfBit;
    }
    // A quarter of a bit off a square wave's edges, only the zeros show steps, and a frame may have few of those.
    if (Math.abs(agreeingAtZeros) > 2.5 * spikesAtZeros) return true;
    // Hum on true spikes makes large steps too, but uneven ones that have nothing to do with the spikes.
    const mayBeHum = steps * steps < 0.9 * count * squares && this.evenness(first, count) > EVEN_SPIKES;
    return (mayBeHum ? Math.abs(agreeing) : steps) > 1.5 * spikes;
  }

  /** How alike in size some edges are, in whole hundredths: the squared mean over the variance. Noise gives 175. */
  evenness(first: number, count: number): number {
    let sum = 0;
    let squares = 0;
    for (let i = 0; i < count; i++) {
      const size = this.sizes[(first + i) & EDGE_MASK];
      sum += Math.abs(size);
      squares += size * size;
    }
    return ((100 * sum * sum) / (count * squares - 0.9999 * sum * sum)) | 0;
  }
}
