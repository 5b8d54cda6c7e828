import { Deck } from '../../drivers/audio/deck.js';
import { AUDIO } from '../../drivers/pins.js';
import { Engine } from '../../engine/engine.js';
import { DEFAULT_SETTINGS } from '../../engine/settings/schema.js';

const PERIOD_SAMPLES = 240;
const REHEARSAL_S = 0.6;

/**
 * Has an engine that nobody hears lock to some LTC. Until V8 has compiled the decoder, finding a signal takes many
 * periods' time, which would break the real output just as a source arrives.
 */
export function rehearseEngine(): void {
  const rateHz = AUDIO.sampleRateHz;
  const engine = new Engine(rateHz, DEFAULT_SETTINGS, () => {});
  const deck = new Deck(rateHz, { playing: true, noiseDbfs: -40 });
  const block = (): Float32Array => new Float32Array(PERIOD_SAMPLES);
  const period = { inputs: [block(), block()] as const, output: block(), inputAtS: 0.5, outputAtS: 0.5 };
  for (let firstSample = 0; firstSample < REHEARSAL_S * rateHz; firstSample += PERIOD_SAMPLES) {
    deck.fill({ inputs: period.inputs, firstSample });
    period.inputAtS = firstSample / rateHz;
    period.outputAtS = (firstSample + 4 * PERIOD_SAMPLES) / rateHz;
    engine.process(period);
  }
}
