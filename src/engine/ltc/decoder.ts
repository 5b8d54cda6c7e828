// The LTC decoder. docs/decoding.md explains how the parts in decoding/ read a signal.
import { InputError } from '../errors.js';
import { EDGE_MASK, SPIKE } from './decoding/bit-clock.js';
import { CloseLook } from './decoding/close-look.js';
import { FENCE, FRAME, Framer } from './decoding/framer.js';
import { History, TINY } from './decoding/history.js';
import { Judge } from './decoding/judge.js';
import { LagMeter } from './decoding/lag-meter.js';
import { NoiseMeter } from './decoding/noise-meter.js';
import { type Reading, UNLINKED } from './decoding/reading.js';
import { Search } from './decoding/search.js';
import { FrameTimer } from './decoding/timing.js';
import { emptyFrame, type LtcFrame } from './frame.js';
import { unpackWord, WORD_BITS } from './word.js';

const HIGHEST_SAMPLE_RATE_HZ = 1_536_000;
/** The search rests while frames keep coming: for a little over a frame after each, but never longer than this. */
const LONGEST_REST_SECONDS = 0.06;
const REST_FRAMES = 1.1;
/** A frame that waits for the next is judged alone this long after its end. */
const OVERDUE_FRAMES = 2.5;
/** A frame whose edges are less alike than this (their squared mean over their variance) is mostly silence. */
const LEAST_EVENNESS = 0.01;
/** Below this, the search has a turn once in so many frames. */
const POOR_EVENNESS = 20;
const SECOND_OPINION_FRAMES = 32;
/** While a signal is plain, its noise is measured in one frame of this many. */
const NOISE_EVERY_FRAMES = 4;
/** The clock is moved on at least once in this many bits. */
const LOOK_BITS = 40;
/** In bits: how far a frame may reach past the end of the input, or back into the frame before. */
const END_TOLERANCE = 0.25;
const OVERLAP_TOLERANCE = 4;
/** Enough silence for the last frame and the look beyond it. */
const FLUSH_BITS = 18;

/**
 * Reads LTC from a stream of samples, at any speed and in either direction. It reports only frames that it has proven,
 * in time order, and the same ones however the stream is cut into blocks. It allocates nothing in steady state.
 */
export class LtcDecoder {
  /** The largest magnitude in the latest block and the few milliseconds before, with or without LTC. Full scale is 1. */
  peak = -0;
  private readonly frame = emptyFrame();
  private readonly history: History;
  private readonly search: Search;
  private readonly framer: Framer;
  private readonly closeLook: CloseLook;
  private readonly timer = new FrameTimer();
  private readonly lagMeter: LagMeter;
  private readonly noiseMeter: NoiseMeter;
  private readonly judge = new Judge((reading) => this.report(reading));
  private readonly silence: Float32Array;
  private reported = this.judge.latest;
  /** What turns the history's time into the caller's count of samples. The middle of the first sample is 0. */
  private origin = -0.5;
  private restUntil = -0;
  private inputEnd = Infinity;
  private nextLook = -0;
  private awaitsFence = false;
  private framesSinceNoise = 0;
  private framesOfClock = 0;

  /** `onFrame` is given the same object each time. */
  constructor(
    readonly sampleRateHz: number,
    private readonly onFrame: (frame: LtcFrame) => void,
  ) {
    if (!(sampleRateHz > 0 && sampleRateHz <= HIGHEST_SAMPLE_RATE_HZ)) {
      throw new InputError(`${sampleRateHz} Hz is not a sample rate that LTC can be read at`);
    }
    this.history = new History(sampleRateHz);
    this.search = new Search(this.history, sampleRateHz);
    this.framer = new Framer(this.search.clock);
    this.closeLook = new CloseLook(this.history);
    this.lagMeter = new LagMeter(this.history);
    this.noiseMeter = new NoiseMeter(this.history);
    this.silence = new Float32Array(this.history.stepSamples);
  }

  write(samples: Float32Array): void {
    const { history } = this;
    this.peak = 0;
    for (let at = 0; at < samples.length; ) {
      const wanted = history.samplesToStep;
      const count = Math.min(wanted, samples.length - at);
      history.append(samples, at, count);
      at += count;
      if (history.peak > this.peak) this.peak = history.peak;
      if (count < wanted) break;
      if (history.now >= this.restUntil) this.searchOn();
      else if (history.now >= this.nextLook) this.readOn();
    }
  }

  /** Samples were lost: the count moves on, and no frame is read across the hole. */
  skip(sampleCount: number): void {
    if (!(sampleCount > 0)) return;
    this.end();
    this.origin += sampleCount;
  }

  /** The input is over: reports the frames that it ends with. Whatever is written next is a new signal. */
  end(): void {
    const { history, search } = this;
    if (history.now === history.unbrokenSince) return;
    this.inputEnd = history.now;
    this.pad();
    this.pad();
    if (this.inputEnd >= this.restUntil && search.finish()) this.changeClock();
    while (search.clock.running && this.hasMoreToFlush()) {
      this.pad();
      this.readOn();
    }
    search.clock.running = false;
    this.judge.forget();
    this.pad();
    this.origin -= history.now - this.inputEnd;
    history.unbrokenSince = this.restUntil = history.now;
    this.inputEnd = Infinity;
  }

  /**
   * Inside `onFrame`: fills `into` with the fractional sample of the 81 edges around the frame's bits, each as it was
   * measured. Bit k lies between edges k and k + 1, so in reverse the numbers fall.
   */
  copyBitEdges(into: Float64Array): void {
    const { measured, lagSamples } = this.reported;
    for (let k = 0; k < measured.length; k++) into[k] = measured[k] + lagSamples + this.origin;
  }

  private pad(): void {
    this.history.append(this.silence, 0, this.history.samplesToStep);
  }

  private hasMoreToFlush(): boolean {
    const { clock } = this.search;
    const bitsPastEnd = (clock.time - this.inputEnd) / (2 * clock.halfBit);
    return bitsPastEnd - this.framer.edgesWaiting < FLUSH_BITS;
  }

  private searchOn(): void {
    if (this.search.step()) this.changeClock();
    this.readOn();
    const { start, end } = this.judge.latest;
    if (this.history.now > end + OVERDUE_FRAMES * (end - start)) this.judge.stopWaiting();
  }

  private changeClock(): void {
    this.framer.start(this.search.clock, this.search.edgesHeld);
    this.lagMeter.reset();
    this.framesOfClock = 0;
    this.awaitsFence = false;
  }

  /** Reads at most one frame, so that catching up with the past is spread over several steps. */
  private readOn(): void {
    const { framer, judge } = this;
    const { clock } = this.search;
    if (!clock.running) return;
    clock.follow(EDGE_MASK - 2 * WORD_BITS - framer.edgesWaiting);
    let event = framer.advance();
    if (event === FENCE) {
      if (this.awaitsFence) {
        judge.latest.isFenced = framer.isFenced(true);
        judge.release();
      }
      event = framer.advance();
    }
    if (event === FRAME) this.readFrame();
    // A little early, in case the speed is rising.
    this.nextLook = clock.time + 1.8 * clock.halfBit * (Math.min(LOOK_BITS, framer.edgesToEvent) - 1);
  }

  private readFrame(): void {
    const { framer, judge, history } = this;
    const { clock } = this.search;
    const reading = judge.next;
    this.awaitsFence = false;
    reading.load(clock, framer.frameEnd, framer.reverse);
    if (!this.isNewAndWhole(reading) || !(reading.evenness > LEAST_EVENNESS)) return;
    const isPlain = judge.isPlain();
    if (!isPlain && clock.shape === SPIKE && clock.isOnSteps(framer.frameEnd - WORD_BITS, WORD_BITS)) {
      clock.running = false;
      return;
    }
    if (!isPlain) this.weigh(reading);
    this.lagMeter.measure(reading);
    this.timer.place(reading);
    if (isPlain && ++this.framesSinceNoise < NOISE_EVERY_FRAMES) reading.signalToNoise = judge.latest.signalToNoise;
    else {
      this.framesSinceNoise = 0;
      this.noiseMeter.measure(reading, clock.shape);
    }
    history.measurePeak(reading);
    this.awaitsFence = reading.reverse;
    judge.admit();
    judge.release();
    if (reading.isProven || reading.link !== UNLINKED) this.restAfter(reading);
  }

  private weigh(reading: Reading): void {
    reading.weigh();
    if (this.judge.consider()) return;
    this.closeLook.weigh(reading, this.search.clock.shape);
    this.judge.consider();
    this.search.isClockDoubted = !reading.isValid || reading.dissenters > 0;
    reading.isFenced = !reading.reverse && this.framer.isFenced(false);
  }

  private restAfter({ start, end, evenness }: Reading): void {
    // A poor signal may suit another shape of edge better, so the search has a turn at first and then now and again.
    this.framesOfClock = (this.framesOfClock + 1) % SECOND_OPINION_FRAMES;
    if (this.framesOfClock === 1 && evenness < POOR_EVENNESS) return;
    this.restUntil = end + Math.min(REST_FRAMES * (end - start), LONGEST_REST_SECONDS * this.sampleRateHz);
  }

  private isNewAndWhole({ start, end }: Reading): boolean {
    const { history } = this;
    const bit = (end - start) / WORD_BITS;
    const earliest = Math.max(this.search.readUntil - OVERLAP_TOLERANCE * bit, history.now - history.mask + bit);
    const margin = END_TOLERANCE * bit + 1;
    return start > earliest && start > history.unbrokenSince - margin && end < this.inputEnd + margin;
  }

  private report(reading: Reading): void {
    const { frame } = this;
    this.search.readUntil = reading.end;
    this.reported = reading;
    unpackWord(reading.word, frame);
    frame.startSample = reading.start + this.origin;
    frame.endSample = reading.end + this.origin;
    frame.reverse = reading.reverse;
    frame.levelDbfs = 20 * Math.log10(reading.peak + TINY);
    frame.signalToNoiseDb = 10 * Math.log10(reading.signalToNoise + TINY);
    this.onFrame(frame);
  }
}
