// The ways of storing a sample. Unsigned ones are centred on half their range.
import { InputError } from '../../errors.js';

export type Samples = Uint8Array | Int16Array | Uint16Array | Float32Array | Float64Array;

const FORMATS = {
  u8: { Type: Uint8Array, centre: 0x80, fullScale: 0x7f },
  s16: { Type: Int16Array, centre: 0, fullScale: 0x7fff },
  u16: { Type: Uint16Array, centre: 0x8000, fullScale: 0x7fff },
  f32: { Type: Float32Array, centre: 0, fullScale: 1 },
  f64: { Type: Float64Array, centre: 0, fullScale: 1 },
} as const;

export type SampleFormat = keyof typeof FORMATS;

export function toFloat(samples: Samples): Float32Array {
  if (samples instanceof Float32Array) return samples;
  const format = Object.values(FORMATS).find(({ Type }) => samples instanceof Type);
  if (!format)
    throw new InputError('samples come in a Uint8Array, Int16Array, Uint16Array, Float32Array or Float64Array');
  const floats = new Float32Array(samples.length);
  for (let i = 0; i < floats.length; i++) floats[i] = (samples[i] - format.centre) / format.fullScale;
  return floats;
}

/** A copy of `samples` in another format. Whole-number formats round and clip. */
export function convertSamples(samples: Samples, format: SampleFormat): Samples {
  if (!Object.hasOwn(FORMATS, format))
    throw new InputError(`the sample formats are ${Object.keys(FORMATS).join(', ')}`);
  const { Type, centre, fullScale } = FORMATS[format];
  const floats = toFloat(samples);
  return new Type(
    fullScale === 1 ? floats : floats.map((x) => centre + Math.round(fullScale * Math.max(-1, Math.min(1, x)))),
  );
}
