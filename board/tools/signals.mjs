// Test signals, the converters' digital halves, and the measurements that a scope would make. Needs a build.
import { LtcDecoder } from '../../dist/engine/ltc/decoder.js';
import { amplitudeOfDbfs, LtcEncoder } from '../../dist/engine/ltc/encoder.js';
import { correctPolarity, emptyWord, packWord } from '../../dist/engine/ltc/word.js';
import { ANALOGUE_RATE_HZ } from './spice.mjs';

const SAMPLE_RATE_HZ = 48_000;
const OVERSAMPLING = ANALOGUE_RATE_HZ / SAMPLE_RATE_HZ;
const FRAMES_PER_SECOND = 30;
export const FRAME_COUNT = 6;
export const ADC_PEAK_VOLTS = 1.5;
const DAC_PEAK_VOLTS = 2.1 * Math.SQRT2;

export const voltsOfDbu = (dbu) => Math.sqrt(0.6) * 10 ** (dbu / 20);
export const voltsOfDbv = (dbv) => 10 ** (dbv / 20);
const decibels = (ratio) => 20 * Math.log10(ratio);

/** A low-pass at half the sample rate with a gain of 1, standing for both converters' digital filters. */
const HALF_TAPS = 20 * OVERSAMPLING;
const FILTER = Float32Array.from({ length: 2 * HALF_TAPS + 1 }, (_, tap) => {
  const phase = (Math.PI * (tap - HALF_TAPS)) / OVERSAMPLING;
  const window = Math.cos((Math.PI * (tap - HALF_TAPS)) / (2 * HALF_TAPS)) ** 2;
  return (window * (phase === 0 ? 1 : Math.sin(phase) / phase)) / OVERSAMPLING;
});

export function sine(rmsVolts, frequencyHz, durationS) {
  const at = (_, i) => Math.SQRT2 * rmsVolts * Math.sin((2 * Math.PI * frequencyHz * i) / ANALOGUE_RATE_HZ);
  return Float32Array.from({ length: durationS * ANALOGUE_RATE_HZ }, at);
}

/** Our encoder's LTC with flat tops at `peakVolts`: frames 1 to FRAME_COUNT whole, with half a frame at each end. */
export function ltc(peakVolts) {
  const encoder = new LtcEncoder(SAMPLE_RATE_HZ, (frames, bytes) => {
    packWord({ ...emptyWord(), hours: 1, minutes: 37, seconds: 52, frames }, bytes);
    correctPolarity(bytes, FRAMES_PER_SECOND);
  });
  encoder.framesPerSample = FRAMES_PER_SECOND / SAMPLE_RATE_HZ;
  encoder.locate(0.5);
  const samples = new Float32Array(Math.round((FRAME_COUNT + 1) / encoder.framesPerSample));
  encoder.render(samples);
  // Each sample's pulse starts at its own instant, so the waveform rises from 0 V, where ngspice finds its bias.
  const volts = new Float32Array(samples.length * OVERSAMPLING);
  samples.forEach((sample, i) => {
    const height = sample * peakVolts * OVERSAMPLING;
    for (let tap = 0; tap < FILTER.length; tap++) volts[i * OVERSAMPLING + tap] += height * FILTER[tap];
  });
  return volts;
}

export const ltcFromDac = (levelDbfs) => ltc(DAC_PEAK_VOLTS * amplitudeOfDbfs(levelDbfs));

/** The labels that our decoder reads once an ADC has clipped, filtered and sampled the waveform. */
export function decode(volts, fullScaleVolts = ADC_PEAK_VOLTS) {
  const clipped = volts.map((value) => Math.max(-1, Math.min(1, value / fullScaleVolts)));
  const samples = Float32Array.from({ length: volts.length / OVERSAMPLING }, (_, i) =>
    FILTER.reduce((sum, weight, tap) => sum + weight * (clipped[i * OVERSAMPLING + tap - HALF_TAPS] ?? 0), 0),
  );
  const labels = [];
  const decoder = new LtcDecoder(SAMPLE_RATE_HZ, ({ hours, minutes, seconds, frames }) =>
    labels.push([hours, minutes, seconds, frames]),
  );
  decoder.write(samples);
  decoder.end();
  return labels;
}

export const SENT_LABELS = Array.from({ length: FRAME_COUNT }, (_, i) => [1, 37, 52, i + 1]);

const settled = (volts) => volts.subarray(volts.length / 2);

export const peakDbfs = (volts) =>
  decibels(settled(volts).reduce((peak, value) => Math.max(peak, Math.abs(value)), 0) / ADC_PEAK_VOLTS);

/** The level between LTC's flat tops, the range of its 10 % to 90 % times, and how far its peaks pass the tops. */
export function shapeOf(waveform) {
  const volts = settled(waveform);
  const top = volts.map(Math.abs).sort()[volts.length >> 1];
  const riseTimesUs = [];
  const crossing = (from, step, level) => {
    let i = from;
    while (Math.abs(volts[i + step]) < level) i += step;
    return i + (step * (level - Math.abs(volts[i]))) / (Math.abs(volts[i + step]) - Math.abs(volts[i]));
  };
  for (let i = 50; i < volts.length - 50; i++) {
    if (volts[i] > 0 === volts[i + 1] > 0) continue;
    riseTimesUs.push(((crossing(i + 1, 1, 0.8 * top) - crossing(i, -1, 0.8 * top)) * 1e6) / ANALOGUE_RATE_HZ);
  }
  const peak = volts.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return {
    peakToPeakVolts: 2 * top,
    fastestUs: Math.min(...riseTimesUs),
    slowestUs: Math.max(...riseTimesUs),
    overshootPercent: (100 * (peak - top)) / (2 * top),
  };
}
