import { emptyFrame, type LtcFrame } from './frame.js';
import { SYNC_WORD, unpackWord, WORD_BITS, WORD_BYTES } from './word.js';

/** Reads LTC from a stream of samples, by the intervals between zero crossings. */
export class LtcDecoder {
  /** The largest magnitude in the latest block, with or without LTC. Full scale is 1. */
  peak = 0;
  private readonly frame = emptyFrame();
  private readonly bytes = new Uint8Array(WORD_BYTES);
  private readonly edges = new Float64Array(256);
  private edgeCount = 0;
  private position = 0;
  private previous = 0;

  constructor(
    readonly sampleRateHz: number,
    private readonly onFrame: (frame: LtcFrame) => void,
  ) {}

  write(samples: Float32Array): void {
    this.peak = 0;
    for (let i = 0; i < samples.length; i++, this.position++) {
      const sample = Number.isFinite(samples[i]) ? samples[i] : 0;
      this.peak = Math.max(this.peak, Math.abs(sample));
      if (sample > 0 !== this.previous > 0) {
        this.edges[this.edgeCount++ & 255] = this.position - sample / (sample - this.previous);
        if (!this.readBack(false)) this.readBack(true);
      }
      this.previous = sample;
    }
  }

  /** Samples were lost: the count moves on, and no frame is read across the hole. */
  skip(sampleCount: number): void {
    this.position += sampleCount;
    this.edges.fill(0);
  }

  /** The input is over: reports what is still held. */
  end(): void {
    this.edges.fill(0);
  }

  private readBack(reverse: boolean): boolean {
    const { edges, bytes, frame } = this;
    let at = this.edgeCount - 1;
    const half = (edges[at & 255] - edges[(at - 100) & 255]) / 155;
    bytes.fill(0);
    for (let i = 0; i < WORD_BITS; i++) {
      const bit = reverse ? i : WORD_BITS - 1 - i;
      const one = edges[at & 255] - edges[(at - 1) & 255] < 1.45 * half;
      const length = edges[at & 255] - edges[(at - (one ? 2 : 1)) & 255];
      if (!(length > 1.4 * half && length < 2.9 * half)) return false;
      if (bit >= 64 && one !== (((SYNC_WORD >> (bit - 64)) & 1) === 1)) return false;
      if (one) bytes[bit >> 3] |= 1 << (bit & 7);
      at -= one ? 2 : 1;
    }
    if (!unpackWord(bytes, frame)) return false;
    frame.startSample = edges[at & 255];
    frame.endSample = edges[(this.edgeCount - 1) & 255];
    frame.reverse = reverse;
    frame.levelDbfs = 20 * Math.log10(this.peak);
    this.onFrame(frame);
    return true;
  }
}
