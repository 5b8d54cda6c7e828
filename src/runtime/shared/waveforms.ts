const WAVEFORM_SAMPLES = 2048;
/** Room for the writer to go on while a reader copies. */
const KEPT_SAMPLES = 4 * WAVEFORM_SAMPLES;
const HEADER_BYTES = 4;

export function allocateWaveforms(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + 2 * 4 * KEPT_SAMPLES);
}

/** The last samples on both inputs, for display. */
export class Waveforms {
  private readonly written: Int32Array;
  private readonly samples: Float32Array;

  constructor(buffer: SharedArrayBuffer) {
    this.written = new Int32Array(buffer, 0, 1);
    this.samples = new Float32Array(buffer, HEADER_BYTES);
  }

  add(inputs: readonly [Float32Array, Float32Array]): void {
    const { samples } = this;
    const start = Atomics.load(this.written, 0);
    for (let channel = 0; channel < 2; channel++) {
      const input = inputs[channel];
      for (let i = 0; i < input.length; i++)
        samples[channel * KEPT_SAMPLES + ((start + i) & (KEPT_SAMPLES - 1))] = input[i];
    }
    Atomics.store(this.written, 0, (start + inputs[0].length) & (KEPT_SAMPLES - 1));
  }

  clear(): void {
    this.samples.fill(0);
  }

  last(channel: 0 | 1): Float32Array {
    const start = Atomics.load(this.written, 0) - WAVEFORM_SAMPLES;
    return new Float32Array(WAVEFORM_SAMPLES).map(
      (_, i) => this.samples[channel * KEPT_SAMPLES + ((start + i) & (KEPT_SAMPLES - 1))],
    );
  }
}
