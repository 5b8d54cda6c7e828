// Synthesises LTC whose every edge time is known, so that a reader can be scored against the truth.
import { readFileSync, writeFileSync } from 'node:fs';

export const RATES = {
  23.976: { base: 24, fps: 24000 / 1001, drop: false, mtcCode: 0 },
  24: { base: 24, fps: 24, drop: false, mtcCode: 0 },
  25: { base: 25, fps: 25, drop: false, mtcCode: 1 },
  '29.97df': { base: 30, fps: 30000 / 1001, drop: true, mtcCode: 2 },
  29.97: { base: 30, fps: 30000 / 1001, drop: false, mtcCode: 3 },
  30: { base: 30, fps: 30, drop: false, mtcCode: 3 },
};

export function random(seed) {
  let state = (Math.imul(seed, 0x9e3779b1) ^ 0x6d2b79f5) >>> 0 || 1;
  const uniform = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  for (let i = 0; i < 16; i++) uniform();
  return {
    uniform,
    below: (limit) => Math.floor(uniform() * limit),
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}

export const framesPerDay = (rate) => rate.base * 86400 - (rate.drop ? 2 * 1296 : 0);

/** [hours, minutes, seconds, frames] of a frame count, wrapped at midnight. */
export function fields(count, rate) {
  const day = framesPerDay(rate);
  let n = ((count % day) + day) % day;
  if (rate.drop) n += 18 * Math.floor(n / 17982) + 2 * Math.max(0, Math.floor(((n % 17982) - 2) / 1798));
  const seconds = Math.floor(n / rate.base);
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60, n % rate.base];
}

export function countOf(text, rate) {
  const [h, m, s, f] = text.split(/[:;]/).map(Number);
  const minutes = h * 60 + m;
  return (minutes * 60 + s) * rate.base + f - (rate.drop ? 2 * (minutes - Math.floor(minutes / 10)) : 0);
}

export function label(count, rate) {
  const [h, m, s, f] = fields(count, rate).map((n) => String(n).padStart(2, '0'));
  return `${h}:${m}:${s}${rate.drop ? ';' : ':'}${f}`;
}

function word({ count, userBits }, rate, correctPolarity) {
  const bits = new Uint8Array(80);
  const put = (at, width, value) => {
    for (let i = 0; i < width; i++) bits[at + i] = (value >>> i) & 1;
  };
  fields(count, rate)
    .reverse()
    .forEach((value, i) => {
      put(16 * i, 4, value % 10);
      put(16 * i + 8, i === 0 || i === 3 ? 2 : 3, Math.floor(value / 10));
    });
  for (let group = 0; group < 8; group++) put(8 * group + 4, 4, userBits >>> (4 * group));
  bits[10] = rate.drop ? 1 : 0;
  put(64, 16, 0xbffc);
  if (correctPolarity) bits[rate.base === 25 ? 59 : 27] = bits.reduce((a, b) => a ^ b);
  return bits;
}

// Step response of a 40 us edge (10-90 %) behind an anti-alias filter: SPAN samples each side, GRID points a sample.
const SPAN = 12;
const GRID = 256;
function edgeShape(sampleRate) {
  const sigma = (40e-6 / 2.563) * sampleRate;
  const shape = new Float64Array(2 * SPAN * GRID + 2);
  let previous = 0;
  for (let i = 1; i < shape.length; i++) {
    const t = i / GRID - SPAN;
    let impulse = 0;
    for (let f = 0.0025; f < 0.45; f += 0.005)
      impulse += Math.exp(-2 * (Math.PI * sigma * f) ** 2) * Math.cos(2 * Math.PI * f * t);
    impulse *= Math.cos((Math.PI * t) / (2 * SPAN)) ** 2;
    shape[i] = shape[i - 1] + (impulse + previous) / 2;
    previous = impulse;
  }
  return shape.map((value) => value / shape.at(-1));
}
const shapes = new Map();

/**
 * Plays `tape` (a list of {count, userBits}) past a head that stands at `position(seconds)` frames.
 * Returns samples of amplitude 1 and each frame that passed whole, with its first and last instant in samples.
 */
export function play({ tape, rate, position, seconds, sampleRate = 48000, correctPolarity = true }) {
  const levels = new Int8Array(tape.length * 160);
  let level = -1;
  for (const [i, frame] of tape.entries()) {
    for (const [b, bit] of word(frame, rate, correctPolarity).entries()) {
      levels[i * 160 + 2 * b] = level = -level;
      levels[i * 160 + 2 * b + 1] = level = bit ? -level : level;
    }
  }
  if (!shapes.has(sampleRate)) shapes.set(sampleRate, edgeShape(sampleRate));
  const shape = shapes.get(sampleRate);
  const samples = new Float32Array(Math.round(seconds * sampleRate));
  const frames = [];
  let last = null;
  let from = position(0) * 160;
  for (let n = 0; n < samples.length; n++) {
    const to = position((n + 1) / sampleRate) * 160;
    if (to < 0 || to >= levels.length) throw new Error('the head ran off the tape');
    samples[n] += levels[Math.floor(from)];
    const way = Math.sign(to - from);
    for (let cell = Math.floor(from); cell !== Math.floor(to); cell += way) {
      const boundary = way > 0 ? cell + 1 : cell;
      const at = n + (boundary - from) / (to - from);
      const step = levels[cell + way] - levels[cell];
      for (let k = Math.max(0, n + 1 - SPAN); step && k <= Math.min(samples.length - 1, n + SPAN); k++) {
        const x = (k - at + SPAN) * GRID;
        const i = Math.floor(x);
        samples[k] += step * (shape[i] + (x - i) * (shape[i + 1] - shape[i]) - (k > n ? 1 : 0));
      }
      if (boundary % 160) continue;
      const index = boundary / 160;
      if (last?.index === index - way) {
        const frame = tape[Math.min(index, last.index)];
        const userBits = frame.userBits.toString(16).padStart(8, '0');
        frames.push({ timecode: label(frame.count, rate), userBits, reverse: way < 0, start: last.at, end: at });
      }
      last = { index, at };
    }
    from = to;
  }
  return { samples, frames, sampleRate };
}

/** Writes 24-bit PCM; the channels of `samples` are interleaved. */
export function writeWav(path, samples, sampleRate, channels = 1) {
  const file = Buffer.alloc(44 + samples.length * 3 + (samples.length % 2));
  file.write('RIFF____WAVEfmt ');
  file.writeUInt32LE(file.length - 8, 4);
  const format = [16, 1 | (channels << 16), sampleRate, sampleRate * 3 * channels, 0x180000 | (3 * channels)];
  for (const [i, value] of format.entries()) file.writeUInt32LE(value, 16 + 4 * i);
  file.write('data', 36);
  file.writeUInt32LE(samples.length * 3, 40);
  for (let i = 0; i < samples.length; i++) {
    file.writeIntLE(Math.round(Math.max(-1, Math.min(1, samples[i])) * 8388607), 44 + 3 * i, 3);
  }
  writeFileSync(path, file);
}

/** Reads the first channel of a 16-, 24- or 32-bit integer or 32-bit float WAV. */
export function readWav(path) {
  const file = readFileSync(path);
  let format;
  for (let at = 12; at + 8 <= file.length; ) {
    const id = file.toString('latin1', at, at + 4);
    const size = file.readUInt32LE(at + 4);
    const body = file.subarray(at + 8, at + 8 + size);
    if (id === 'fmt ') format = body;
    if (id === 'data') {
      const stride = format.readUInt16LE(12);
      const bytes = format.readUInt16LE(14) / 8;
      const float = format.readUInt16LE(format.readUInt16LE(0) === 0xfffe ? 24 : 0) === 3;
      const read = (i) =>
        float ? body.readFloatLE(i * stride) : body.readIntLE(i * stride, bytes) / 2 ** (8 * bytes - 1);
      const samples = Float32Array.from({ length: Math.floor(body.length / stride) }, (_, i) => read(i));
      return { samples, sampleRate: format.readUInt32LE(4) };
    }
    at += 8 + size + (size % 2);
  }
  throw new Error(`${path} has no audio`);
}
