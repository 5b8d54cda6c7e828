import { InputError } from '../../errors.js';
import { parseStart, rateForStart } from '../../timecode/job-times.js';
import { type RateLike, toRate } from '../../timecode/rate.js';
import { Timecode, type TimecodeLike } from '../../timecode/timecode.js';
import { amplitudeOfDbfs, LtcEncoder as TapeHead } from '../encoder.js';
import type { LtcDate } from '../user-bits.js';
import { clearPolarity, correctPolarity, hasOddParity, WORD_BITS, WORD_BYTES } from '../word.js';
import type { HighRateMode } from '../word-builder.js';
import { checkSignal, type LtcContent, type LtcSignal, LtcTape } from './tape.js';

export interface LtcEncoderOptions extends LtcContent, LtcSignal {
  /** 48000 by default. */
  sampleRate?: number;
  rate?: RateLike;
  start?: TimecodeLike;
  highRate?: HighRateMode;
  /** False leaves the polarity bit alone: clear, or as it is in a raw `word`. */
  parity?: boolean;
}

const MIN_SPEED = 0.001;
const MAX_SPEED = 100;

/** −1 if the first `count` bytes turn the signal over. */
export function polarityAfter(bytes: Uint8Array, count = WORD_BYTES): number {
  return hasOddParity(bytes, count) ? -1 : 1;
}

/** Makes LTC a word or a byte at a time. The pieces join into one signal, whose first word starts at sample 0. */
export class LtcEncoder {
  private options!: LtcEncoderOptions;
  private tape!: LtcTape;
  private head!: TapeHead;
  private amplitude = 1;
  private samplesPerWord = 0;
  private index = 0;
  private raw: Uint8Array | undefined;
  /** The bytes of the current word that lie before the head; undefined between words. */
  private bytesBefore: number | undefined;
  /** The sign of the current word's first half-bit, and of the last half-bit that was sent. */
  private opening = 1;
  private lastSign = -1;
  /** How far after the head the next sample falls, from 0 to 1. */
  private lagSamples = 0;

  constructor(private readonly initial: LtcEncoderOptions = {}) {
    this.reset();
  }

  /** The frame that is sent next. Setting it keeps the date. */
  get timecode(): Timecode {
    return Timecode.fromFrames(this.index * this.tape.framesPerWord, this.tape.rate).wrap();
  }

  set timecode(time: TimecodeLike) {
    const { rate, framesPerWord, wordsPerDay } = this.tape;
    const word = Math.floor(parseStart(time, rate).frames / framesPerWord);
    this.moveTo(word + wordsPerDay * Math.floor(this.index / wordsPerDay));
  }

  get date(): LtcDate | undefined {
    return this.tape.dateAt(this.index);
  }

  /** The ten bytes of the current word. Bytes that are set replace that word only. */
  get word(): Uint8Array {
    const bytes = new Uint8Array(WORD_BYTES);
    this.build(0, bytes);
    return bytes;
  }

  set word(bytes: Uint8Array) {
    if (bytes.length !== WORD_BYTES) throw new InputError(`an LTC word has ${WORD_BYTES} bytes, not ${bytes.length}`);
    this.raw = Uint8Array.from(bytes);
  }

  /** Changes any option but `start` in place. A new rate keeps the real time since midnight. */
  configure(changes: Omit<LtcEncoderOptions, 'start'>): void {
    const replacesContent = (changes.userBits ?? changes.text ?? changes.date) !== undefined;
    const content = replacesContent ? { userBits: undefined, text: undefined, date: undefined } : { date: this.date };
    const rate = toRate(changes.rate ?? this.tape.rate);
    const start = this.timecode.convert(rate, { round: 'floor' }).wrap();
    this.apply({ ...this.options, ...content, ...changes, rate, start });
  }

  /** Goes back to how it was made. */
  reset(): void {
    this.apply(this.initial);
    this.moveTo(this.index);
    this.lastSign = -1;
    this.lagSamples = 0;
  }

  /** The rest of the current word, then steps on. A speed below zero plays it backwards and steps back. */
  encodeFrame(speed = 1): Float32Array {
    return this.play(WORD_BYTES, speed);
  }

  /** The next tenth of a word. */
  encodeByte(speed = 1): Float32Array {
    return this.play(1, speed);
  }

  /** Half a bit after a closing edge, without which most readers miss the last word. */
  end(): Float32Array {
    this.lastSign = -this.lastSign;
    return new Float32Array(Math.ceil(this.samplesPerWord / WORD_BITS / 2)).fill(this.lastSign * this.amplitude);
  }

  private apply(options: LtcEncoderOptions): void {
    const tape = new LtcTape(rateForStart(options.rate, options.start), options, options.highRate);
    const { level, riseTimeUs } = checkSignal(options);
    const sampleRate = tape.checkSampleRate(options.sampleRate ?? 48_000);
    this.index = Math.floor(parseStart(options.start ?? '0f', tape.rate).frames / tape.framesPerWord);
    if (
      !this.head ||
      options.sampleRate !== this.options.sampleRate ||
      options.riseTimeUs !== this.options.riseTimeUs
    ) {
      this.head = new TapeHead(sampleRate, (offset, bytes) => this.build(offset, bytes), riseTimeUs / 1e6);
    }
    [this.options, this.tape] = [options, tape];
    this.amplitude = amplitudeOfDbfs(level);
    this.samplesPerWord = sampleRate / tape.wordsPerSecond;
  }

  private moveTo(index: number): void {
    this.index = index;
    this.raw = undefined;
    this.bytesBefore = undefined;
  }

  /** The head sees the current word at 0. It also looks into the neighbours, to shape the edges between them. */
  private build(offset: number, bytes: Uint8Array): void {
    const { base } = this.tape.carrier;
    if (offset === 0 && this.raw) {
      bytes.set(this.raw);
      if (this.options.parity !== false) correctPolarity(bytes, base);
    } else {
      this.tape.build(this.index + offset, bytes);
      if (this.options.parity === false) clearPolarity(bytes, base);
    }
  }

  /** The head opens whichever word it lands in with a rising edge. This is the sign that that word really opens with. */
  private openingAt(position: number): number {
    const [offset, bytes] = [Math.floor(position), new Uint8Array(WORD_BYTES)];
    let sign = this.opening;
    for (let word = Math.min(offset, 0); word < Math.max(offset, 0); word++) {
      this.build(word, bytes);
      sign *= polarityAfter(bytes);
    }
    return sign;
  }

  private play(byteCount: number, speed: number): Float32Array {
    if (!(Math.abs(speed) >= MIN_SPEED && Math.abs(speed) <= MAX_SPEED)) {
      throw new InputError(`the speed must be from ${MIN_SPEED} to ${MAX_SPEED} in either direction, not ${speed}`);
    }
    const { head, word } = this;
    const way = Math.sign(speed);
    if (this.bytesBefore === undefined) this.opening = way > 0 ? -this.lastSign : this.lastSign * polarityAfter(word);
    const from = this.bytesBefore ?? (way > 0 ? 0 : WORD_BYTES);
    const to = Math.max(0, Math.min(WORD_BYTES, from + way * byteCount));
    const spanSamples = (Math.abs((to - from) / speed) * this.samplesPerWord) / WORD_BYTES;
    const samples = new Float32Array(Math.max(0, Math.ceil(spanSamples - this.lagSamples - 1e-6)));
    head.framesPerSample = speed / this.samplesPerWord;
    const position = from / WORD_BYTES + this.lagSamples * head.framesPerSample;
    head.amplitude = this.amplitude * this.openingAt(position - head.leadSamples * head.framesPerSample);
    head.locate(position);
    head.render(samples);
    this.lagSamples += samples.length - spanSamples;
    this.lastSign = -way * this.opening * polarityAfter(word, to);
    if (to % WORD_BYTES === 0) this.moveTo(this.index + way);
    else this.bytesBefore = to;
    return samples;
  }
}
