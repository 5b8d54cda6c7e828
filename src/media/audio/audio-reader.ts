/** Audio that is read a block at a time, so that memory does not grow with its length. */
export interface AudioReader {
  readonly sampleRateHz: number;
  readonly channels: number;
  /** Samples in each channel, or null if that is known only at the end (a pipe, or media read through ffmpeg). */
  readonly totalSamples: number | null;
  /** What was wrong with the input without stopping it from being read. More may come until the last block. */
  readonly warnings: readonly string[];
  /** Moves to the next block. Resolves to its samples in each channel, and to 0 at the end. */
  read(): Promise<number>;
  /** One channel (counted from 0) of the current block, with full scale at 1. The next `read` reuses the memory. */
  channel(index: number): Float32Array;
  close(): Promise<void>;
}
