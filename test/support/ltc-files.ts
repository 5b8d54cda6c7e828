import { type LtcFileOptions, planLtcFile, renderLtcFile } from '../../src/index.js';
import { layOutLtcFile } from '../../src/media/ltc-file/plan.js';
import { packChunk, riffOpening } from '../../src/media/wav/header.js';

/** A whole LTC file in memory, and the samples of each of its channels. */
export function ltcFile(options: LtcFileOptions) {
  const plan = planLtcFile(options);
  const bytes = Buffer.concat(Array.from(renderLtcFile(plan), (block) => Buffer.from(block)));
  const { bits, channels } = layOutLtcFile(options).format;
  const width = { 16: 2, 24: 3, '32f': 4 }[bits];
  const data = bytes.subarray(bytes.indexOf('data', bytes.indexOf('</BWFXML>')) + 8);
  const sampleAt = (at: number) =>
    bits === '32f' ? data.readFloatLE(at) : data.readIntLE(at, width) / 2 ** (8 * width - 1);
  const channel = (index = 0) => new Float32Array(plan.samples).map((_, i) => sampleAt((i * channels + index) * width));
  return { plan, bytes, channel };
}

/** A WAV file of these chunks, in this order. */
export function waveOf(chunks: Record<string, Uint8Array>) {
  const body = Buffer.concat(Object.entries(chunks).map(([id, data]) => packChunk(id, data)));
  return Buffer.concat([riffOpening(body.length), body]);
}

export function chunksOf(file: Buffer) {
  const chunks: Record<string, Buffer> = {};
  for (let at = 12, size = 0; at < file.length; at += 8 + size + (size % 2)) {
    size = file.readUInt32LE(at + 4);
    chunks[file.toString('latin1', at, at + 4)] = file.subarray(at + 8, at + 8 + size);
  }
  return chunks;
}
