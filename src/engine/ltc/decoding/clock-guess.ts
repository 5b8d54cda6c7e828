// Guesses a bit clock from a short run of edges. In LTC, edges are half a bit or a whole bit apart, and halves pair up.

/** How many edges a guess rests on. */
export const RUN_EDGES = 20;
/** In half bits: how far one interval, and all the edges on average, may lie from the clock. */
const INTERVAL_TOLERANCE = 0.45;
const SCATTER_TOLERANCE = 0.22;
const WIDEST_RATIO = 4.5;
const NARROWEST_RATIO = 1.5;

export class ClockGuess {
  /** The start of a bit near the middle of the run. */
  time = -0;
  halfBit = -0;
  /** The width in samples of the filter that found the edges, and whether it looked for spikes. */
  filterWidth = 0;
  spikes = false;
  private readonly edges = new Float64Array(RUN_EDGES);
  /** Each edge's distance from the first, in half bits. */
  private readonly places = new Int32Array(RUN_EDGES);

  /** Whether the run of edges from `first` looks like LTC. If so, `time` and `halfBit` are set. */
  fit(times: Float64Array, first: number): boolean {
    const { edges } = this;
    for (let i = 0; i < RUN_EDGES; i++) edges[i] = times[first + i];
    return this.placeEdges(edges) && this.fitLine(edges);
  }

  private placeEdges(edges: Float64Array): boolean {
    let shortest = Infinity;
    let longest = 0;
    for (let i = 1; i < RUN_EDGES; i++) {
      const interval = edges[i] - edges[i - 1];
      if (interval < shortest) shortest = interval;
      if (interval > longest) longest = interval;
      if (longest > WIDEST_RATIO * shortest) return false;
    }
    if (longest < NARROWEST_RATIO * shortest) return false;
    const { places } = this;
    let divide = (shortest + longest) / 2;
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 1; i < RUN_EDGES; i++) places[i] = places[i - 1] + (edges[i] - edges[i - 1] > divide ? 2 : 1);
      divide = (1.5 * (edges[RUN_EDGES - 1] - edges[0])) / places[RUN_EDGES - 1];
    }
    return true;
  }

  /** 0 or 1: whether bits start at even or odd places. -1 if the whole bits disagree, or if all bits are alike. */
  private bitParity(): number {
    const { places } = this;
    let parity = -1;
    for (let i = 1; i < RUN_EDGES; i++) {
      if (places[i] - places[i - 1] === 1) continue;
      if (parity === 1 - (places[i] & 1)) return -1;
      parity = places[i] & 1;
    }
    return places[RUN_EDGES - 1] === 2 * (RUN_EDGES - 1) ? -1 : parity;
  }

  private fitLine(edges: Float64Array): boolean {
    const { places } = this;
    const parity = this.bitParity();
    if (parity < 0) return false;
    let meanPlace = 0;
    let meanTime = 0;
    for (let i = 0; i < RUN_EDGES; i++) {
      meanPlace += places[i] / RUN_EDGES;
      meanTime += (edges[i] - edges[0]) / RUN_EDGES;
    }
    let spread = 0;
    let together = 0;
    for (let i = 0; i < RUN_EDGES; i++) {
      spread += (places[i] - meanPlace) ** 2;
      together += (places[i] - meanPlace) * (edges[i] - edges[0]);
    }
    const halfBit = together / spread;
    let scatter = 0;
    let previousMiss = 0;
    for (let i = 0; i < RUN_EDGES; i++) {
      const miss = (edges[i] - edges[0] - meanTime) / halfBit - (places[i] - meanPlace);
      if (i > 0 && Math.abs(miss - previousMiss) > INTERVAL_TOLERANCE) return false;
      scatter += miss * miss;
      previousMiss = miss;
    }
    if (scatter > RUN_EDGES * SCATTER_TOLERANCE ** 2) return false;
    this.halfBit = halfBit;
    this.time = edges[0] + meanTime + halfBit * (2 * Math.floor(meanPlace / 2) + parity - meanPlace);
    return true;
  }
}
