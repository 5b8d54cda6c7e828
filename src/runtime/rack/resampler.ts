const HISTORY = 3;

/** The value at `t` of the way from `from` to `to`, on a smooth curve through four samples. */
export function cubic(before: number, from: number, to: number, after: number, t: number): number {
  const curve = 2 * before - 5 * from + 4 * to - after + t * (3 * (from - to) + after - before);
  return from + 0.5 * t * (to - before + t * curve);
}

/** Changes one channel's sample rate by cubic interpolation, which keeps an LTC edge in place to a few microseconds. */
export class Resampler {
  private history = new Float32Array(HISTORY);
  private inputCount = 0;
  private outputCount = 0;

  constructor(
    private readonly fromHz: number,
    private readonly toHz: number,
  ) {}

  convert(block: Float32Array): Float32Array {
    if (this.fromHz === this.toHz) return block;
    const samples = new Float32Array(HISTORY + block.length);
    samples.set(this.history);
    samples.set(block, HISTORY);
    const firstIndex = this.inputCount - HISTORY;
    this.inputCount += block.length;
    this.history = samples.slice(-HISTORY);
    // Each output needs the two input samples after it.
    const count = Math.ceil(((this.inputCount - 2) * this.toHz) / this.fromHz) - this.outputCount;
    const output = new Float32Array(Math.max(0, count));
    for (let i = 0; i < output.length; i++) {
      const position = (this.outputCount++ * this.fromHz) / this.toHz - firstIndex;
      const at = Math.floor(position);
      output[i] = cubic(samples[at - 1], samples[at], samples[at + 1], samples[at + 2], position - at);
    }
    return output;
  }
}
