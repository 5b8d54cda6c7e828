import type { AudioPeriod } from '../period.js';
import type { Settings } from '../settings/schema.js';
import { countsAlike } from '../sync/rates.js';
import { positionAt, type Timeline } from '../sync/timeline.js';
import { TUNING } from '../sync/tuning.js';
import { framesPerSecond } from '../timecode/rate.js';
import { OutputTap } from '../wire/output-tap.js';
import type { WireMoment } from '../wire/timed-sender.js';
import { amplitudeOfDbfs, LtcEncoder } from './encoder.js';
import { WORD_BITS } from './word.js';
import { WordBuilder } from './word-builder.js';

const BIT = 1 / WORD_BITS;
/** Enough for a reader to find the bit clock, and too little to hold a sync word, which would frame garbage. */
const LEAD_IN_FRAMES = 8 * BIT;
/** A reader needs the edge after the last bit. In reverse it also needs the sync word that comes next. */
const LEAD_OUT_FRAMES = 2 * BIT;
const REVERSE_LEAD_OUT_FRAMES = 18 * BIT;
/** Silence between two runs, so that no reader joins them into one word. */
const PAUSE_S = 0.003;
/** A jump that moves the phase less than this is made between two words, without a pause. */
const SEAMLESS_FRAMES = 0.02;
const NOTICE_S = 0.001;

/** Sends the timeline as LTC, in whole words only: it finishes the word that it is in, and starts on a boundary. */
export class LtcOutput {
  private readonly tap = new OutputTap(NOTICE_S);
  private readonly builder = new WordBuilder();
  private readonly encoder: LtcEncoder;
  private readonly moment: WireMoment;
  private phase: 'silent' | 'sounding' | 'closing' = 'silent';
  /** The encoder's head never jumps while it sounds. A word's label is its position plus this. */
  private labelShift = 0;
  /** The frame that is repeated in hold, or -1. */
  private heldFrame = -1;
  private epoch = 0;
  private nextOutputS = 0;
  private quietUntilS = 0;
  /** Where the head should be at the start of this period, and its speed. */
  private targetFrame = 0;
  private targetFps = 0;

  constructor(
    private readonly sampleRateHz: number,
    timeline: Readonly<Timeline>,
  ) {
    this.moment = { timeline, nowS: 0 };
    this.encoder = new LtcEncoder(sampleRateHz, (word, bytes) =>
      this.builder.build(this.heldFrame < 0 ? word + this.labelShift : this.heldFrame, bytes),
    );
  }

  /** How far past a period's end the timeline must be known. */
  get lookAheadS(): number {
    return this.encoder.leadSamples / this.sampleRateHz + NOTICE_S;
  }

  configure(settings: Settings): void {
    this.encoder.amplitude = amplitudeOfDbfs(settings['ltc.level']);
    this.tap.configure(settings['ltc.delay'], settings['ltc.mute'] || settings['output.mute']);
    if (settings['ltc.highRate'] === this.builder.highRate) return;
    this.builder.highRate = settings['ltc.highRate'];
    this.tap.halvesHighRates = settings['ltc.highRate'] === 'pairs';
    this.tap.restart();
  }

  render(period: Readonly<AudioPeriod>): void {
    const { encoder, tap } = this;
    const lengthS = period.output.length / this.sampleRateHz;
    const headS = period.outputAtS + encoder.leadSamples / this.sampleRateHz;
    if (Math.abs(period.outputAtS - this.nextOutputS) > PAUSE_S / 3) {
      // An overrun has cut the word, and the rest of it would be late.
      this.phase = 'silent';
      this.quietUntilS = headS + PAUSE_S;
    }
    this.nextOutputS = period.outputAtS + lengthS;
    this.moment.nowS = headS + lengthS;
    tap.update(this.moment);

    const held = tap.line.motion === 'held';
    this.targetFps = held ? framesPerSecond(tap.line.rate) : tap.line.framesPerSecond;
    this.targetFrame = held ? (headS - tap.line.atS) * this.targetFps : positionAt(tap.line, headS);
    const wanted = held || (tap.line.motion === 'running' && this.targetFps !== 0);
    if (this.phase === 'sounding' && !(wanted && this.steer(period))) this.close();
    if (this.phase === 'silent' && wanted) this.open(period);

    if (this.phase === 'silent') period.output.fill(0);
    else encoder.render(period.output);
    if (this.phase === 'closing') this.endIfPlayedOut();
  }

  private takeWordContent(): void {
    const { line } = this.tap;
    this.builder.rate = line.rate;
    this.builder.userBits = line.userBits;
    this.builder.flags = line.flags;
    this.heldFrame = line.motion === 'held' ? Math.floor(line.frame) : -1;
    this.epoch = line.epoch;
  }

  private open(period: Readonly<AudioPeriod>): void {
    const { encoder, targetFrame, targetFps } = this;
    const way = Math.sign(targetFps);
    const headS = this.moment.nowS - period.output.length / this.sampleRateHz;
    const afterPause = Math.max(0, this.quietUntilS - headS) * Math.abs(targetFps) + LEAD_IN_FRAMES;
    const afterEpochStart = (this.tap.line.sinceS - headS) * Math.abs(targetFps) - 1e-6;
    const firstBoundary = way * Math.ceil(way * targetFrame + Math.max(afterPause, afterEpochStart));
    encoder.audibleFromFrame = way > 0 ? firstBoundary - LEAD_IN_FRAMES : Number.NEGATIVE_INFINITY;
    encoder.audibleToFrame = way > 0 ? Number.POSITIVE_INFINITY : firstBoundary + LEAD_IN_FRAMES;
    encoder.framesPerSample = targetFps / this.sampleRateHz;
    this.labelShift = 0;
    this.takeWordContent();
    encoder.placeHead(targetFrame);
    this.phase = 'sounding';
  }

  /** Sets the speed that brings the head onto the timeline. Returns false if it cannot get there without a pause. */
  private steer(period: Readonly<AudioPeriod>): boolean {
    const { encoder, targetFps } = this;
    const { line } = this.tap;
    if (targetFps * encoder.framesPerSample < 0 || !countsAlike(line.rate, this.builder.rate)) return false;
    let errorFrames = this.targetFrame - this.labelShift - encoder.headFrame;
    if (line.epoch !== this.epoch || Math.abs(errorFrames) > TUNING.slewFrames) {
      const wholeFrames = Math.round(errorFrames);
      errorFrames -= wholeFrames;
      if (Math.abs(errorFrames) > SEAMLESS_FRAMES || !this.isAudible()) return false;
      this.labelShift += wholeFrames;
    }
    this.takeWordContent();
    const speed = targetFps / this.sampleRateHz;
    const limit = Math.abs(speed) * TUNING.maxSlewShare;
    encoder.framesPerSample = speed + Math.max(-limit, Math.min(limit, errorFrames / period.output.length));
    return true;
  }

  private isAudible(): boolean {
    const { headFrame, audibleFromFrame, audibleToFrame } = this.encoder;
    return headFrame > audibleFromFrame && headFrame < audibleToFrame;
  }

  private close(): void {
    const { encoder } = this;
    this.phase = this.isAudible() ? 'closing' : 'silent';
    if (encoder.framesPerSample > 0) encoder.audibleToFrame = Math.ceil(encoder.headFrame) + LEAD_OUT_FRAMES;
    else encoder.audibleFromFrame = Math.floor(encoder.headFrame) - REVERSE_LEAD_OUT_FRAMES;
  }

  private endIfPlayedOut(): void {
    const { encoder } = this;
    const lastFrame = encoder.framesPerSample > 0 ? encoder.audibleToFrame : encoder.audibleFromFrame;
    const samplesPast = (encoder.headFrame - lastFrame) / encoder.framesPerSample;
    if (samplesPast <= 2 * encoder.leadSamples) return;
    this.phase = 'silent';
    this.quietUntilS = this.moment.nowS - samplesPast / this.sampleRateHz + PAUSE_S;
  }
}
