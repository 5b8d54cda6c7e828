// The recent past of the signal, kept as running sums so that the area of any stretch costs two look-ups.
// Time here is counted in samples from the first; sample n fills the stretch from n to n + 1.

/** Two frames at a tenth of normal speed, and some to spare. */
const KEPT_SECONDS = 1.1;
/** All work is done at fixed steps, at least this many a second, so that it cannot depend on the caller's blocks. */
const STEPS_PER_SECOND = 680;
const STEPS_PER_PEAK = 4;
/** Some float files are scaled like 16-bit ones. Anything larger is not sound, and counts as silence. */
const LARGEST_SAMPLE = 65_536;
/** An offset makes the sums grow, and past this they would lose the quietest signals. */
const LARGEST_SUM = 2 ** 30;

/** Keeps digital silence from dividing by zero. */
export const TINY = 1e-60;

/** The sum of the signal up to `time`, which may lie between samples. */
export function sumAt(sums: Float64Array, mask: number, time: number): number {
  const whole = Math.floor(time);
  const index = whole & mask;
  return sums[index] + (time - whole) * (sums[(index + 1) | 0] - sums[index]);
}

export class History {
  readonly sums: Float64Array;
  readonly mask: number;
  readonly stepSamples: number;
  /** The samples taken so far. Here and elsewhere, -0 makes a field a float from the start, so it never changes type. */
  now = -0;
  /** Where the signal last started, and where it ends if it has: nothing may be read across either. */
  unbrokenSince = -0;
  unbrokenUntil = Infinity;
  /** The largest magnitude in the last few steps. */
  peak = -0;
  private readonly peaks: Float32Array;
  private readonly peakShift: number;
  private index = 0;

  constructor(sampleRateHz: number) {
    const size = 2 ** Math.max(12, Math.ceil(Math.log2(sampleRateHz * KEPT_SECONDS)));
    this.stepSamples = 1 << Math.max(2, Math.floor(Math.log2(sampleRateHz / STEPS_PER_SECOND)));
    this.sums = new Float64Array(size + 1);
    this.mask = (size - 1) | 0;
    this.peakShift = 31 - Math.clz32(this.stepSamples * STEPS_PER_PEAK);
    this.peaks = new Float32Array(size >> this.peakShift);
  }

  /** How many more samples complete the first step that ends at `time` or later, or an earlier one that ends a peak. */
  samplesToStepAfter(time: number): number {
    const { stepSamples, index } = this;
    const toPeakEnd = (1 << this.peakShift) - (index & ((1 << this.peakShift) - 1));
    let count = stepSamples - (index & (stepSamples - 1));
    while (count < toPeakEnd && this.now + count < time) count += stepSamples;
    return count;
  }

  /** Takes `count` samples, no more than `samplesToStepAfter` allows. */
  append(samples: Float32Array, from: number, count: number): void {
    const { index } = this;
    if ((index & ((1 << this.peakShift) - 1)) === 0) this.peak = 0;
    const done = count & ~3;
    if (!this.addFours(samples, from, done)) this.addWarily(samples, from, index, count);
    else if (done < count) this.addWarily(samples, from + done, index + done, count - done);
    this.peaks[index >> this.peakShift] = this.peak;
    this.now += count;
    this.index = (index + count) & this.mask;
    if (this.index === 0) this.wrap();
  }

  /** Sets the span's `peak`, from the stretches that lie wholly inside it if there are any. */
  measurePeak(span: { readonly start: number; readonly end: number; peak: number }): void {
    const { peaks, peakShift, mask } = this;
    const first = ((Math.floor(span.start) & mask) >> peakShift) + 1;
    const count = Math.max(1, (Math.floor(span.end - span.start) >> peakShift) - 1);
    let peak = 0;
    for (let i = 0; i < count; i++) peak = Math.max(peak, peaks[(first + i) & (peaks.length - 1)]);
    span.peak = peak;
  }

  /** The loop that every sample passes through, unrolled. Returns false if it met one that is not sound. */
  private addFours(samples: Float32Array, from: number, count: number): boolean {
    const { sums } = this;
    let { peak } = this;
    let sum = sums[this.index];
    for (let i = from, to = this.index + 1, end = from + count; i < end; i = (i + 4) | 0, to = (to + 4) | 0) {
      const a = samples[i];
      const b = samples[(i + 1) | 0];
      const c = samples[(i + 2) | 0];
      const d = samples[(i + 3) | 0];
      sums[to] = sum += a;
      sums[(to + 1) | 0] = sum += b;
      sums[(to + 2) | 0] = sum += c;
      sums[(to + 3) | 0] = sum += d;
      if (Math.abs(a) > peak || Math.abs(b) > peak || Math.abs(c) > peak || Math.abs(d) > peak) {
        peak = Math.max(Math.abs(a), Math.abs(b), Math.abs(c), Math.abs(d));
      }
    }
    if (peak > LARGEST_SAMPLE || Number.isNaN(sum)) return false;
    this.peak = peak;
    return true;
  }

  private addWarily(samples: Float32Array, from: number, index: number, count: number): void {
    const { sums } = this;
    for (let i = 0; i < count; i++) {
      const sample = Math.abs(samples[from + i]) <= LARGEST_SAMPLE ? samples[from + i] : 0;
      sums[index + i + 1] = sums[index + i] + sample;
      this.peak = Math.max(this.peak, Math.abs(sample));
    }
  }

  private wrap(): void {
    const { sums } = this;
    const latest = sums[this.mask + 1];
    if (Math.abs(latest) > LARGEST_SUM) for (let i = 0; i < sums.length; i++) sums[i] -= latest;
    sums[0] = sums[this.mask + 1];
  }
}
