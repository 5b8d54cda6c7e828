// Samples from −1 to 1 as the bytes of a WAV file.
import { BYTES_PER_SAMPLE, type WavBits } from './header.js';

/** Rounds to the nearest step. Adding an offset and truncating is several times quicker than Math.round. */
function quantise(sample: number, fullScale: number): number {
  const clipped = Math.abs(sample) > 1 ? Math.sign(sample) : sample;
  return ((clipped * fullScale + fullScale + 0.5) | 0) - fullScale;
}

/** Writes the samples to `into`, the first at byte `offset` and the others `stride` bytes apart. */
export function packSamples(
  samples: Float32Array,
  bits: WavBits,
  into: DataView,
  offset = 0,
  stride = BYTES_PER_SAMPLE[bits],
): void {
  const count = samples.length;
  if (bits === '16') {
    for (let i = 0; i < count; i++) into.setInt16(offset + i * stride, quantise(samples[i], 0x7fff), true);
  } else if (bits === '24') {
    for (let i = 0; i < count; i++) {
      const value = quantise(samples[i], 0x7f_ffff);
      into.setUint16(offset + i * stride, value, true);
      into.setInt8(offset + i * stride + 2, value >> 16);
    }
  } else {
    for (let i = 0; i < count; i++) into.setFloat32(offset + i * stride, samples[i], true);
  }
}
