/** One period of audio each way, with the engine time at which its first samples pass the jacks. */
export interface AudioPeriod {
  /** LTC A and LTC B. */
  inputs: readonly [Float32Array, Float32Array];
  output: Float32Array;
  inputAtS: number;
  outputAtS: number;
}
