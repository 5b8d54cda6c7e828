import { amplitudeOfDbfs, LtcEncoder } from '../../engine/ltc/encoder.js';
import { WordBuilder } from '../../engine/ltc/word-builder.js';
import { frameNearLabel } from '../../engine/settings/timecodes.js';
import { formatPosition } from '../../engine/timecode/label.js';
import { framesPerSecond, RATES } from '../../engine/timecode/rate.js';
import { DECK_SPECS, type DeckChange, type DeckControls, SILENT_DBFS } from './deck-state.js';
import type { JackBlock, JackSource } from './simulated-audio.js';

const MAINS_HZ = 50;

const { locate: START, ...CONTROL_SPECS } = DECK_SPECS;

export const DEFAULT_DECK = Object.fromEntries(
  Object.entries(CONTROL_SPECS).map(([key, spec]) => [key, spec.default]),
) as unknown as DeckControls;

/** The simulated rack's source: an LTC player, two cables, and what the first of them picks up. */
export class Deck implements JackSource {
  controls: DeckControls = DEFAULT_DECK;
  /** The position, in frames at the deck's rate, at the jack sample `sample`. */
  frame = 0;
  sample = 0;
  /** Plays in place of the deck's own LTC: its first channel into cable A, and its second into LTC B. */
  recording: JackSource | null = null;
  readonly words = new WordBuilder();

  private readonly encoder: LtcEncoder;
  private needsCueing = true;
  private noiseState: number;

  constructor(
    private readonly sampleRateHz: number,
    change: DeckChange = {},
    seed = 1,
  ) {
    this.encoder = new LtcEncoder(sampleRateHz, (word, bytes) => this.words.build(word, bytes));
    this.noiseState = Math.imul(seed, 0x9e3779b1) | 1;
    this.change({ locate: START.default, ...change });
  }

  get timecode(): string {
    return formatPosition(this.frame, this.words.rate);
  }

  /** Signed, and zero while it stands. */
  get framesPerSecond(): number {
    const { playing, speed, clockErrorPpm } = this.controls;
    return playing ? speed * framesPerSecond(this.words.rate) * (1 + clockErrorPpm * 1e-6) : 0;
  }

  change({ locate, ...controls }: DeckChange): void {
    const rateChanges = controls.rate !== undefined && controls.rate !== this.controls.rate;
    const label = locate ?? (rateChanges ? this.timecode : undefined);
    this.controls = { ...this.controls, ...controls };
    this.words.rate = RATES[this.controls.rate];
    this.encoder.amplitude = amplitudeOfDbfs(this.controls.levelDbfs);
    this.encoder.framesPerSample = this.framesPerSecond / this.sampleRateHz;
    if (label !== undefined) this.frame = frameNearLabel(label, this.words.rate);
    if (label !== undefined) this.needsCueing = true;
  }

  fill(block: Readonly<JackBlock>): void {
    const left = block.inputs[0];
    const right = block.inputs[1];
    if (this.recording) {
      this.recording.fill(block);
    } else {
      this.play(block);
      if (this.controls.cableB) right.set(left);
      else right.fill(0);
    }
    if (!this.controls.cableA) left.fill(0);
    else if (Math.max(this.controls.noiseDbfs, this.controls.humDbfs) > SILENT_DBFS) this.addPickup(block);
  }

  private play(block: Readonly<JackBlock>): void {
    const { encoder } = this;
    const samples = block.inputs[0];
    const standing = encoder.framesPerSample === 0;
    this.frame += (block.firstSample - this.sample) * encoder.framesPerSample;
    if (!standing && (this.needsCueing || block.firstSample !== this.sample)) encoder.locate(this.frame);
    this.needsCueing = standing;
    this.sample = block.firstSample + samples.length;
    if (standing) {
      samples.fill(0);
      return;
    }
    encoder.render(samples);
    this.frame = encoder.headFrame - encoder.leadSamples * encoder.framesPerSample;
  }

  private addPickup(block: Readonly<JackBlock>): void {
    const { noiseDbfs, humDbfs } = this.controls;
    const samples = block.inputs[0];
    // The four bytes of a xorshift word add up to something near enough to Gaussian, with this deviation.
    const noise = noiseDbfs > SILENT_DBFS ? amplitudeOfDbfs(noiseDbfs) / 147.8 : 0;
    const hum = humDbfs > SILENT_DBFS ? amplitudeOfDbfs(humDbfs) : 0;
    const radiansPerSample = (2 * Math.PI * MAINS_HZ) / this.sampleRateHz;
    let state = this.noiseState;
    for (let i = 0; i < samples.length; i++) {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      const sum = (state & 255) + ((state >> 8) & 255) + ((state >> 16) & 255) + (state >>> 24) - 510;
      const picked = noise * sum + (hum && hum * Math.sin(radiansPerSample * (block.firstSample + i)));
      samples[i] = Math.max(-1, Math.min(1, samples[i] + picked));
    }
    this.noiseState = state;
  }
}
