// The bytes of an LTC file. At a fixed rate the same tenth of a word recurs at the same phase of the sample clock,
// so the encoder renders each once and the rest of the file is copied together.
import { amplitudeOfDbfs, LtcEncoder } from '../../engine/ltc/encoder.js';
import { polarityAfter } from '../../engine/ltc/library/encoder.js';
import { checkSignal, LtcTape } from '../../engine/ltc/library/tape.js';
import { WORD_BITS, WORD_BYTES } from '../../engine/ltc/word.js';
import { Fraction } from '../../engine/timecode/fraction.js';
import { speedOf } from '../../engine/timecode/rate.js';
import { BYTES_PER_SAMPLE, bytesPerSampleFrame, wavHeader } from '../wav/header.js';
import { packSamples } from '../wav/pcm.js';
import { type LtcFileLayout, type LtcFilePlan, layOutLtcFile } from './plan.js';

const BLOCK_BYTES = 1 << 18;
const CACHE_BYTES = 24 << 20;
const CACHE_ENTRIES = 60_000;

class PieceRenderer {
  private readonly tape: LtcTape;
  private readonly encoder: LtcEncoder;
  /** A tenth of a word lasts `pieceTicks`, where a sample lasts `sampleTicks`. Both are whole, so nothing drifts. */
  private readonly pieceTicks: number;
  private readonly sampleTicks: number;
  /** How many bits of the bytes on each side an edge can reach across. */
  private readonly reachBits: number;
  private readonly cache = new Map<number, Uint8Array>();
  private cachedBytes = 0;
  private word = new Uint8Array(WORD_BYTES);
  private nextWord = new Uint8Array(WORD_BYTES);
  private index: number;
  private byte: number;
  /** From the start of the piece to its first sample. */
  private lagTicks: number;

  constructor(private readonly layout: LtcFileLayout) {
    const { plan, format, firstFrame } = layout;
    const { options, start } = plan;
    const { level, riseTimeUs } = checkSignal(options);
    this.tape = new LtcTape(start.rate, options, options.highRate);
    // The encoder sees the current word at 0, which keeps its position precise.
    this.encoder = new LtcEncoder(
      format.sampleRate,
      (offset, bytes) => this.tape.build(this.index + offset, bytes),
      riseTimeUs / 1e6,
    );
    this.encoder.amplitude = amplitudeOfDbfs(level);
    this.encoder.framesPerSample = this.tape.wordsPerSecond / format.sampleRate;
    const { framesPerWord } = this.tape;
    const tenthOfFrame = Fraction.from(format.sampleRate).divide(speedOf(start.rate).multiply(WORD_BYTES));
    this.pieceTicks = framesPerWord * Number(tenthOfFrame.numerator);
    this.sampleTicks = Number(tenthOfFrame.denominator);
    this.reachBits = Math.min(8, Math.floor(this.encoder.leadSamples * this.encoder.framesPerSample * WORD_BITS + 0.5));
    // Above 30 fps the first frame may lie inside a word.
    this.index = Math.floor(firstFrame / framesPerWord);
    const tenths = WORD_BYTES * (firstFrame - this.index * framesPerWord);
    this.byte = Math.floor(tenths / framesPerWord);
    this.lagTicks = (tenths % framesPerWord) * Number(tenthOfFrame.numerator);
    this.tape.build(this.index, this.word);
    this.tape.build(this.index + 1, this.nextWord);
  }

  get longestPieceBytes(): number {
    return Math.ceil(this.pieceTicks / this.sampleTicks) * bytesPerSampleFrame(this.layout.format);
  }

  /** Puts whole pieces in `block` until it holds `bytes` or more, and returns what it holds. */
  fill(block: Uint8Array, bytes: number): number {
    let filled = 0;
    while (filled < bytes) {
      const piece = this.next();
      block.set(piece, filled);
      filled += piece.length;
    }
    return filled;
  }

  /** A reader knows that a word is over only at the next edge, so a file that ends with a word gets that edge early. */
  closeWord(block: Uint8Array, end: number): void {
    const closing = this.pack(Float32Array.of(this.encoder.amplitude));
    if (this.byte === 0) block.set(closing, end - closing.length);
  }

  /** The samples of the next tenth of a word, packed for the file. */
  private next(): Uint8Array {
    const count = Math.ceil((this.pieceTicks - this.lagTicks) / this.sampleTicks);
    const key = this.key();
    const piece = this.cache.get(key) ?? this.remember(key, this.pack(this.render(count)));
    this.lagTicks += count * this.sampleTicks - this.pieceTicks;
    if (++this.byte === WORD_BYTES) {
      [this.word, this.nextWord] = [this.nextWord, this.word];
      this.byte = 0;
      this.tape.build(++this.index + 1, this.nextWord);
    }
    return piece;
  }

  /** Everything that the piece's samples depend on. */
  private key(): number {
    const { word, byte, reachBits } = this;
    const before = word[byte === 0 ? WORD_BYTES - 1 : byte - 1] >> (8 - reachBits);
    const after = (byte === WORD_BYTES - 1 ? this.nextWord[0] : word[byte + 1]) & ((1 << reachBits) - 1);
    const bits = (((before << reachBits) | after) << 9) | (word[byte] << 1) | (polarityAfter(word, byte) >>> 31);
    return this.lagTicks * (512 << (2 * reachBits)) + bits;
  }

  private render(count: number): Float32Array {
    const samples = new Float32Array(count);
    this.encoder.locate((this.byte + this.lagTicks / this.pieceTicks) / WORD_BYTES);
    this.encoder.render(samples);
    return samples;
  }

  private pack(samples: Float32Array): Uint8Array {
    const { format, plan } = this.layout;
    const stride = bytesPerSampleFrame(format);
    const view = new DataView(new ArrayBuffer(samples.length * stride));
    for (let channel = 0; channel < format.channels; channel++) {
      if ((plan.options.ltcChannel ?? channel + 1) !== channel + 1) continue;
      packSamples(samples, format.bits, view, channel * BYTES_PER_SAMPLE[format.bits], stride);
    }
    return new Uint8Array(view.buffer);
  }

  /** A full cache is kept as it is: what came first is as likely to recur as anything later. */
  private remember(key: number, piece: Uint8Array): Uint8Array {
    if (this.cachedBytes < CACHE_BYTES && this.cache.size < CACHE_ENTRIES && Number.isSafeInteger(key)) {
      this.cache.set(key, piece);
      this.cachedBytes += piece.length;
    }
    return piece;
  }
}

/** The whole file, a block at a time. Each block is overwritten by the next, so write or copy it first. */
export function* renderLtcFile(plan: LtcFilePlan): Generator<Uint8Array, void> {
  const layout = layOutLtcFile(plan.options);
  yield wavHeader(layout.format, plan.samples);
  const renderer = new PieceRenderer(layout);
  const dataBytes = plan.samples * bytesPerSampleFrame(layout.format);
  const block = new Uint8Array(BLOCK_BYTES + renderer.longestPieceBytes);
  for (let left = dataBytes; left > 0; ) {
    const filled = renderer.fill(block, Math.min(left, BLOCK_BYTES));
    if (filled === left) renderer.closeWord(block, filled);
    yield block.subarray(0, Math.min(filled, left));
    left -= filled;
  }
  if (dataBytes % 2) yield new Uint8Array(1);
}
