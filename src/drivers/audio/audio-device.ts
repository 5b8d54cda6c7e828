/** One period each way. The device owns it and fills it anew on each `read`. */
export interface AudioBlock {
  /** LTC A and LTC B. */
  readonly inputs: readonly [Float32Array, Float32Array];
  /** For the caller to fill before `write`. It is played on both channels. */
  readonly output: Float32Array;
  /** The converter's sample counter at the first input sample. It also counts samples lost to an overrun. */
  inputSample: number;
  /** The same counter when the first output sample will enter the DAC. */
  outputSample: number;
  /** The monotonic clock when the counter stood at `inputSample`. */
  inputMonotonicS: number;
}

export function emptyBlock(periodSamples: number): AudioBlock {
  const period = (): Float32Array => new Float32Array(periodSamples);
  return { inputs: [period(), period()], output: period(), inputSample: 0, outputSample: 0, inputMonotonicS: 0 };
}

/** A full-duplex converter whose input and output share one clock. Its methods do not allocate. */
export interface AudioDevice {
  readonly name: string;
  readonly sampleRateHz: number;
  readonly periodSamples: number;
  /** From the input jack to the counter, and from the counter to the output jack. */
  readonly inputDelayS: number;
  readonly outputDelayS: number;
  /** False for a capture-only device, whose `write` does nothing. */
  readonly canPlay: boolean;
  /** Overruns and underruns so far. The device recovers by itself, and its counters jump by what was lost. */
  readonly overruns: number;
  /** Blocks until the next period is in. Throws a DeviceError if the device has gone or stalled. */
  read(): AudioBlock;
  /** Queues the output of the block that `read` last returned. If it is too late to be on time, it is dropped. */
  write(): void;
  close(): void;
}
