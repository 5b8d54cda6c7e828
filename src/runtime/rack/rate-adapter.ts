import type { JackSource } from '../../drivers/audio/simulated-audio.js';
import type { AudioPeriod } from '../../engine/period.js';
import { cubic } from './resampler.js';

const BLOCK_SAMPLES = 32;
const KEPT_SAMPLES = 2 * BLOCK_SAMPLES;

const stereo = (samples: number): readonly [Float32Array, Float32Array] => [
  new Float32Array(samples),
  new Float32Array(samples),
];

/** Plays a source into a card that has another sample rate. Unlike a Resampler it pulls, and never allocates. */
export class RateAdapter {
  /** The source's first sample that has not been taken yet. */
  nextSample = Number.NaN;
  private readonly block = { inputs: stereo(BLOCK_SAMPLES), firstSample: 0 };
  /** The newest samples. Each is at its own number, modulo KEPT_SAMPLES. */
  private readonly kept = stereo(KEPT_SAMPLES);

  constructor(
    private readonly source: JackSource,
    private readonly sourceRateHz: number,
  ) {}

  fill({ inputs, inputAtS }: Readonly<AudioPeriod>, cardRateHz: number): void {
    const mask = KEPT_SAMPLES - 1;
    const first = inputAtS * this.sourceRateHz;
    const isInStep = Math.abs(first - this.nextSample) < KEPT_SAMPLES - 4;
    if (!isInStep) this.nextSample = Math.floor(first) - 1;
    for (let i = 0; i < inputs[0].length; i++) {
      const position = first + (i * this.sourceRateHz) / cardRateHz;
      const at = Math.floor(position);
      while (this.nextSample <= at + 2) this.takeBlock();
      for (let channel = 0; channel < 2; channel++) {
        const kept = this.kept[channel];
        const before = kept[(at - 1) & mask];
        inputs[channel][i] = cubic(
          before,
          kept[at & mask],
          kept[(at + 1) & mask],
          kept[(at + 2) & mask],
          position - at,
        );
      }
    }
  }

  private takeBlock(): void {
    const { block, kept } = this;
    block.firstSample = this.nextSample;
    this.source.fill(block);
    for (let i = 0; i < BLOCK_SAMPLES; i++, this.nextSample++) {
      const slot = this.nextSample & (KEPT_SAMPLES - 1);
      kept[0][slot] = block.inputs[0][i];
      kept[1][slot] = block.inputs[1][i];
    }
  }
}
