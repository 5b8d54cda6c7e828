import { expect, test } from 'vitest';
import type { JackSource } from '../../src/drivers/audio/simulated-audio.js';
import { RateAdapter } from '../../src/runtime/rack/rate-adapter.js';

const SOURCE_HZ = 48_000;
const PERIOD_SAMPLES = 221;
const tone = (channel: number, atS: number) => Math.sin(2 * Math.PI * (1000 + 500 * channel) * atS);

const TONES: JackSource = {
  fill({ inputs, firstSample }) {
    for (const [channel, samples] of inputs.entries())
      samples.set(samples.map((_, i) => tone(channel, (firstSample + i) / SOURCE_HZ)));
  },
};

test.each([16_000, 44_100, 96_000, 192_000])(
  'a source keeps its phase in a card at %d Hz, across an overrun and after two days',
  (cardHz) => {
    const adapter = new RateAdapter(TONES, SOURCE_HZ);
    const inputs = [new Float32Array(PERIOD_SAMPLES), new Float32Array(PERIOD_SAMPLES)] as const;
    for (const originS of [-0.00123, 2 * 86_400.1])
      for (const period of [0, 1, 2, 3, 9, 10, 11]) {
        const inputAtS = originS + (period * PERIOD_SAMPLES) / cardHz;
        adapter.fill({ inputs, output: new Float32Array(PERIOD_SAMPLES), inputAtS, outputAtS: 0 }, cardHz);
        for (const [channel, samples] of inputs.entries()) {
          const errors = samples.map((sample, i) => Math.abs(sample - tone(channel, inputAtS + i / cardHz)));
          expect(Math.max(...errors)).toBeLessThan(0.001);
        }
      }
  },
);
