// LTC whose every frame is known, things that damage it, and a score for what the decoder makes of it.
import { LtcDecoder } from '../../src/engine/ltc/decoder.js';
import { LtcEncoder } from '../../src/engine/ltc/encoder.js';
import type { LtcFrame } from '../../src/engine/ltc/frame.js';
import { WordBuilder } from '../../src/engine/ltc/word-builder.js';
import { formatLabel, formatPosition } from '../../src/engine/timecode/label.js';
import { framesPerSecond, RATES, type RateName } from '../../src/engine/timecode/rate.js';
import { type Random, seededRandom } from './random.js';

const LEVEL = 0.125;
const STEP_SAMPLES = 32;

type Damage = (samples: Float32Array, sampleRateHz: number, random: Random) => void;

export interface TakeOptions {
  rate?: RateName;
  sampleRateHz?: number;
  seconds?: number;
  speed?: number | ((seconds: number) => number);
  /** Where on the tape the take starts, in frames. */
  from?: number;
  /** The frame count and the user bits at each whole position on the tape. */
  countAt?: (position: number) => number;
  userBitsAt?: (position: number) => number;
  damage?: Damage[];
  seed?: number;
}

export const scramble = (n: number) => (Math.imul(n ^ (n >>> 7), 0x9e3779b1) ^ (Math.imul(n, 0x85ebca6b) >>> 9)) >>> 0;

/** A tape that jumps, with new user bits, so that counting on is not reading. */
export const editedEvery = (frames: number): TakeOptions => ({
  countAt: (position) => (scramble(Math.floor(position / frames)) % 2_000_000) + (position % frames),
  userBitsAt: (position) => scramble(Math.floor(position / frames) + 7),
});

/** A take, and each frame that passes whole in it. */
export function makeTake(options: TakeOptions = {}) {
  const { sampleRateHz = 48_000, seconds = 2, speed = 1, from = 90_000.4, damage = [], seed = 1 } = options;
  const { countAt = (position) => position, userBitsAt = () => 0x1234_abcd } = options;
  const builder = Object.assign(new WordBuilder(), { rate: RATES[options.rate ?? '25'] });
  const encoder = new LtcEncoder(sampleRateHz, (position, bytes) => {
    builder.userBits = userBitsAt(position);
    builder.build(countAt(position), bytes);
  });
  const pace = (sample: number) =>
    ((typeof speed === 'number' ? speed : speed(sample / sampleRateHz)) * framesPerSecond(builder.rate)) / sampleRateHz;
  encoder.amplitude = LEVEL;
  encoder.framesPerSample = pace(0);
  encoder.locate(from);

  const samples = new Float32Array(Math.round(seconds * sampleRateHz));
  const crossings = [];
  let position = from;
  for (let at = -encoder.leadSamples, end = 0; end < samples.length; at = end) {
    // The head runs ahead of the samples, so a new speed is heard a little later.
    const count = at < 0 ? encoder.leadSamples : STEP_SAMPLES;
    const [sample, step] = [at + encoder.leadSamples, pace(Math.max(0, at))];
    const next = position + count * step;
    if (Math.floor(next) !== Math.floor(position)) {
      const boundary = Math.floor(Math.max(position, next));
      crossings.push({ boundary, sample: sample + (boundary - position) / step });
    }
    position = next;
    end = at + count;
    encoder.framesPerSample = step;
    if (at >= 0) encoder.render(samples, at, Math.min(end, samples.length));
  }
  const frames = crossings.slice(1).flatMap(({ boundary, sample }, i) => {
    const opening = crossings[i];
    if (boundary === opening.boundary || sample > samples.length) return [];
    const index = Math.min(boundary, opening.boundary);
    const timecode = formatPosition(countAt(index), builder.rate);
    const reverse = boundary < opening.boundary;
    return [{ timecode, userBits: userBitsAt(index), reverse, start: opening.sample, end: sample }];
  });
  const random = seededRandom(seed);
  for (const harm of damage) harm(samples, sampleRateHz, random);
  return { samples, sampleRateHz, frames };
}

export type Take = ReturnType<typeof makeTake>;

export function decodeAll(samples: Float32Array, sampleRateHz = 48_000, blockSamples = samples.length) {
  const frames: LtcFrame[] = [];
  const decoder = new LtcDecoder(sampleRateHz, (frame) => frames.push({ ...frame }));
  for (let at = 0; at < samples.length; at += blockSamples) decoder.write(samples.subarray(at, at + blockSamples));
  decoder.end();
  return frames;
}

/** The share of the take that was read, the frames that were read wrong, and the worst error in a frame's ends. */
export function score(take: Take, read = decodeAll(take.samples, take.sampleRateHz)) {
  const right = new Set();
  const wrong = [];
  let worstUs = 0;
  for (const frame of read) {
    const truth = take.frames.find(({ start, end }) => Math.abs(start - frame.startSample) < (end - start) / 4);
    const timecode = formatLabel(frame, frame.drop);
    const same = truth?.timecode === timecode && truth.userBits === frame.userBits && truth.reverse === frame.reverse;
    if (!same || right.has(truth)) {
      wrong.push(timecode);
      continue;
    }
    right.add(truth);
    const errorSamples = Math.max(Math.abs(frame.startSample - truth.start), Math.abs(frame.endSample - truth.end));
    worstUs = Math.max(worstUs, (1e6 * errorSamples) / take.sampleRateHz);
  }
  return { share: right.size / take.frames.length, wrong, worstUs };
}

const ratio = (dB: number) => 10 ** (dB / 20);
const normal = ({ uniform }: Random) => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

/** `begin` is called once a take, and returns what to do to each sample. */
const each =
  (begin: (sampleRateHz: number, random: Random) => (sample: number, seconds: number) => number): Damage =>
  (samples, sampleRateHz, random) => {
    const change = begin(sampleRateHz, random);
    for (let i = 0; i < samples.length; i++) samples[i] = change(samples[i], i / sampleRateHz);
  };

export const gain = (dB: number, sign = 1) => each(() => (x) => sign * x * ratio(dB));
export const offset = (level: number) => each(() => (x) => x + level);
export const noise = (snrDb: number) => each((_, random) => (x) => x + LEVEL * ratio(-snrDb) * normal(random));
export const tone = (hz: number, dB: number) =>
  each(() => (x, t) => x + LEVEL * ratio(dB) * Math.sin(2 * Math.PI * hz * t));
export const fade = (gainAt: (seconds: number) => number) => each(() => (x, t) => x * gainAt(t));
export const gap = (fromS: number, toS: number) => fade((t) => (t >= fromS && t < toS ? 0 : 1));

const onePole = (hz: number, high: boolean) =>
  each((sampleRateHz) => {
    let low = 0;
    return (x) => {
      low += (1 - Math.exp((-2 * Math.PI * hz) / sampleRateHz)) * (x - low);
      return high ? x - low : low;
    };
  });
export const lowPass = (hz: number) => onePole(hz, false);
export const highPass = (hz: number) => onePole(hz, true);

export const echo =
  (ms: number, dB: number): Damage =>
  (samples, sampleRateHz) => {
    const delay = Math.round((ms * sampleRateHz) / 1000);
    for (let i = samples.length - 1; i >= delay; i--) samples[i] += ratio(dB) * samples[i - delay];
  };

/** Clicks of any height up to `dB` over the LTC, and any length up to `samples`. */
export const clicks = (perSecond: number, dB: number, samples: number) =>
  each((sampleRateHz, random) => {
    let [height, left] = [0, 0];
    return (x) => {
      if (random.chance(perSecond / sampleRateHz)) {
        [height, left] = [LEVEL * ratio(dB) * random.between(-1, 1), random.between(1, samples)];
      }
      return left-- > 0 ? x + height : x;
    };
  });

/** A tune of plucked notes, whose peaks are about `dB` over the LTC's. */
export const music = (dB: number) =>
  each((_, random) => {
    let [hz, sinceS] = [0, -1];
    return (x, t) => {
      if (t - sinceS > 0.15) [hz, sinceS] = [110 * 2 ** random.between(0, 3), t];
      const phase = 2 * Math.PI * hz * (t - sinceS);
      return x + LEVEL * ratio(dB) * Math.exp(-8 * (t - sinceS)) * (Math.sin(phase) + Math.sin(3 * phase) / 3);
    };
  });
