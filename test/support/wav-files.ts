// WAV files built byte by byte, so that they can also be built wrong.
const WRITERS = {
  u8: (file: Buffer, x: number, at: number) => file.writeUInt8(Math.round(x * 128) + 128, at),
  s16: (file: Buffer, x: number, at: number) => file.writeInt16LE(Math.round(x * 2 ** 15), at),
  s24: (file: Buffer, x: number, at: number) => file.writeIntLE(Math.round(x * 2 ** 23), at, 3),
  s32: (file: Buffer, x: number, at: number) => file.writeInt32LE(Math.round(x * 2 ** 31), at),
  f32: (file: Buffer, x: number, at: number) => file.writeFloatLE(x, at),
  f64: (file: Buffer, x: number, at: number) => file.writeDoubleLE(x, at),
};
export type Encoding = keyof typeof WRITERS;
export const ENCODINGS = Object.keys(WRITERS) as Encoding[];

export function chunk(id: string, body: Buffer, declaredBytes = body.length) {
  const header = Buffer.from(`${id}....`);
  header.writeUInt32LE(declaredBytes, 4);
  return Buffer.concat([header, body, Buffer.alloc(body.length % 2)]);
}

export const riff = (chunks: Buffer[], form = 'RIFF') => chunk(form, Buffer.concat([Buffer.from('WAVE'), ...chunks]));

/** The `fmt ` chunk and the body of the `data` chunk, at 48 kHz. */
export function wavParts(channels: ArrayLike<number>[], encoding: Encoding = 's16', extensible = false) {
  const bytes = Number(encoding.slice(1)) / 8;
  const tag = encoding.startsWith('f') ? 3 : 1;
  const format = Buffer.alloc(extensible ? 40 : 16);
  format.writeUInt16LE(extensible ? 0xfffe : tag, 0);
  format.writeUInt16LE(channels.length, 2);
  format.writeUInt32LE(48_000, 4);
  format.writeUInt32LE(48_000 * bytes * channels.length, 8);
  format.writeUInt16LE(bytes * channels.length, 12);
  format.writeUInt16LE(8 * bytes, 14);
  if (extensible) format.writeUInt16LE(tag, 24);
  const audio = Buffer.alloc(bytes * channels.length * channels[0].length);
  for (const [channel, samples] of channels.entries()) {
    for (let i = 0; i < samples.length; i++)
      WRITERS[encoding](audio, samples[i], bytes * (i * channels.length + channel));
  }
  return { format: chunk('fmt ', format), audio };
}

export function wavFile(...args: Parameters<typeof wavParts>) {
  const { format, audio } = wavParts(...args);
  return riff([format, chunk('data', audio)]);
}
