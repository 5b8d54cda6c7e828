// What cables, tape, codecs and neighbours do to LTC. Each function returns a step that changes a take in place.
import { execFileSync } from 'node:child_process';

const ratio = (dB) => 10 ** (dB / 20);
const rms = (samples) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
function each({ samples, sampleRate }, change) {
  for (let n = 0; n < samples.length; n++) samples[n] = change(samples[n], n / sampleRate, n);
}

export const gain = (dB) => (take) => {
  take.level *= ratio(dB);
  each(take, (x) => x * ratio(dB));
};
export const invert = () => (take) => each(take, (x) => -x);
export const offset = (dB) => (take) => each(take, (x) => x + take.level * ratio(dB));
export const clip = (dB) => (take) => each(take, (x) => Math.max(-0.9, Math.min(0.6, x * ratio(dB))));

/** White noise over the whole band; `snr` is the LTC's power over the noise's, in dB. */
export const noise = (snr) => (take, rng) => each(take, (x) => x + take.level * ratio(-snr) * rng.normal());

/** Mains hum with two harmonics; `dB` is the fundamental's peak over the LTC's. */
export const hum = (hz, dB) => (take) =>
  each(take, (x, t) => {
    const phase = 2 * Math.PI * hz * t;
    return (
      x + take.level * ratio(dB) * (Math.sin(phase) + 0.3 * Math.sin(2 * phase + 1) + 0.3 * Math.sin(3 * phase + 2))
    );
  });

export const lowPass = (hz) => (take) => {
  const a = 1 - Math.exp((-2 * Math.PI * hz) / take.sampleRate);
  let first = 0;
  let second = 0;
  each(take, (x) => {
    first += a * (x - first);
    second += a * (first - second);
    return second;
  });
};
export const highPass = (hz) => (take) => {
  const a = 1 - Math.exp((-2 * Math.PI * hz) / take.sampleRate);
  let low = 0;
  each(take, (x) => {
    low += a * (x - low);
    return x - low;
  });
};
export const echo = (ms, dB) => (take) => {
  const dry = take.samples.slice();
  const delay = Math.round((ms * take.sampleRate) / 1000);
  each(take, (x, _, n) => x + ratio(dB) * (dry[n - delay] ?? 0));
};

/** Bursts of two samples, 12 dB over the LTC. */
export const clicks =
  (perSecond) =>
  ({ samples, sampleRate, level }, rng) => {
    for (let i = 0; i < (perSecond * samples.length) / sampleRate; i++) {
      const at = rng.below(samples.length - 2);
      samples.fill(samples[at] + (rng.below(2) ? 4 : -4) * level, at, at + 2);
    }
  };

/** A fader that drops by `dB` and comes back, every `seconds`. */
export const levelSteps = (dB, seconds) => (take) =>
  each(take, (x, t) => (Math.floor(t / seconds) % 2 ? x * ratio(-dB) : x));

/** Plucked notes with harmonics; `dB` is their power over the LTC's. */
export const music = (dB) => (take, rng) => {
  const { samples, sampleRate } = take;
  const notes = new Float32Array(samples.length);
  for (let start = 0; start < notes.length; start += Math.round(sampleRate / 8)) {
    const step = (2 * Math.PI * 55 * 2 ** (rng.below(48) / 12)) / sampleRate;
    for (let n = 0; n < sampleRate / 2 && start + n < notes.length; n++) {
      const tone = Math.sin(step * n) + Math.sin(2 * step * n) / 2 + Math.sin(3 * step * n) / 3;
      notes[start + n] += tone * Math.exp((-8 * n) / sampleRate);
    }
  }
  const scale = (take.level * ratio(dB)) / rms(notes);
  each(take, (x, _, n) => x + scale * notes[n]);
};

/** Silences [from, to] second spans. A frame that a gap touches becomes optional; one that it hides must not be reported. */
export const gaps = (spans) => (take) => {
  for (const [from, to] of spans.map((span) => span.map((t) => Math.round(t * take.sampleRate)))) {
    take.samples.fill(0, from, to);
    take.frames = take.frames.filter((frame) => frame.start < from || frame.end > to);
    for (const frame of take.frames) if (frame.end > from - 24 && frame.start < to + 24) frame.optional = true;
  }
};

export const tone = (hz) => (take) => each(take, (x, t) => x + take.level * Math.sign(Math.sin(2 * Math.PI * hz * t)));

/** A round trip through one of ffmpeg's lossy encoders. */
export const codec = (name, extension, bitrate) => (take, _, folder) => {
  const raw = ['-f', 'f32le', '-ac', '1', '-ar', String(take.sampleRate)];
  const packed = `${folder}/lossy.${extension}`;
  const ffmpeg = (args, input) => execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { input, maxBuffer: 2 ** 30 });
  ffmpeg([...raw, '-i', '-', '-c:a', name, '-b:a', bitrate, packed], Buffer.from(take.samples.buffer));
  const back = ffmpeg(['-i', packed, ...raw, '-']);
  each(take, (_x, _t, n) => (4 * n < back.length ? back.readFloatLE(4 * n) : 0));
};
