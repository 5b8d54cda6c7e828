/** Points for each sample in an edge's table. */
export const EDGE_GRID = 64;

/** A Gaussian edge rises from 10 % to 90 % in this many standard deviations. */
const RISE_IN_SIGMAS = 2.563;
/** In cycles a sample: just under Nyquist, so that an edge between samples does not alias. */
const CUTOFF = 0.46;
const FREQUENCY_STEPS = 64;
const MIN_SPAN_SAMPLES = 6;

export interface EdgeShape {
  /** How far the edge reaches to each side of its instant. */
  readonly spanSamples: number;
  /** A step from 0 to 1 over twice the span. Null for a square edge. */
  readonly step: Float32Array | null;
}

/** The Gaussian's weight at each step of frequency up to the cutoff. */
function spectrumOf(sigmaSamples: number): Float64Array {
  const cycles = (i: number): number => ((i + 0.5) * CUTOFF) / FREQUENCY_STEPS;
  return new Float64Array(FREQUENCY_STEPS).map((_, i) => Math.exp(-2 * (Math.PI * sigmaSamples * cycles(i)) ** 2));
}

function impulseAt(offsetSamples: number, spectrum: Float64Array, spanSamples: number): number {
  const radiansPerStep = (2 * Math.PI * CUTOFF * offsetSamples) / FREQUENCY_STEPS;
  let sum = 0;
  for (let i = 0; i < FREQUENCY_STEPS; i++) sum += spectrum[i] * Math.cos((i + 0.5) * radiansPerStep);
  // A taper that is flat in the middle, so that it does not steepen the edge.
  return sum * (1 - (offsetSamples / spanSamples) ** 4) ** 2;
}

/** A band-limited edge with the given 10 % to 90 % rise time, or as near as the sample rate allows. */
export function edgeShape(riseTimeS: number, sampleRateHz: number): EdgeShape {
  if (riseTimeS === 0) return { spanSamples: 1, step: null };
  const sigmaSamples = (riseTimeS * sampleRateHz) / RISE_IN_SIGMAS;
  const spanSamples = Math.max(MIN_SPAN_SAMPLES, Math.ceil(5 * sigmaSamples));
  const last = 2 * spanSamples * EDGE_GRID;
  const sums = new Float64Array(last + 2);
  const spectrum = spectrumOf(sigmaSamples);
  const middle = last / 2;
  for (let i = 1; i <= middle; i++)
    sums[i] = sums[i - 1] + impulseAt((i - 0.5) / EDGE_GRID - spanSamples, spectrum, spanSamples);
  // The second half mirrors the first.
  for (let i = middle + 1; i <= last; i++) sums[i] = 2 * sums[middle] - sums[last - i];
  sums[last + 1] = sums[last];
  return { spanSamples, step: Float32Array.from(sums, (sum) => sum / sums[last]) };
}
