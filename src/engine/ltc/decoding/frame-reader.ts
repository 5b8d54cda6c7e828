// Takes each frame that the search's clock passes through the steps of reading it, and hands it to the judge.
import { WORD_BITS } from '../word.js';
import { EDGE_MASK, SPIKE, WIDE_STEP } from './bit-clock.js';
import type { Breather } from './breather.js';
import { CloseLook } from './close-look.js';
import { Cruise } from './cruise.js';
import { FENCE, FRAME, Framer } from './framer.js';
import type { History } from './history.js';
import type { Judge } from './judge.js';
import { LagMeter } from './lag-meter.js';
import { NoiseMeter } from './noise-meter.js';
import { type Reading, UNLINKED } from './reading.js';
import type { Search } from './search.js';
import { FrameTimer } from './timing.js';

/** The search rests while frames keep coming: for a little over a frame after each, but never longer than this. */
const LONGEST_REST_SECONDS = 0.06;
const REST_FRAMES = 1.1;
/** A frame whose edges are less alike than this (see `Reading.evenness`) is mostly silence. */
const LEAST_EVENNESS = 0.01;
/** Below this, the search has a turn once in so many frames. */
const POOR_EVENNESS = 20;
const SECOND_OPINION_FRAMES = 32;
/** While a signal is plain, its noise is measured in one frame of this many. */
const NOISE_EVERY_FRAMES = 8;
/** The clock is moved on at least once in this many bits. */
const LOOK_BITS = 40;
/** After a cruise the clock starts this far back in the latest frame, as the framer and the search look back. */
const RUN_UP_BITS = 32;
/** How far a frame may reach past the ends of the input, or back into the frame before. */
const END_TOLERANCE_BITS = 0.25;
const OVERLAP_TOLERANCE_BITS = 4;
/** Enough silence for the last frame and the look beyond it. */
const FLUSH_BITS = 18;

export class FrameReader {
  /** There is no use in calling `readOn` before this time. */
  dueAt = -0;
  /** Frames are coming, so there is no need to search before this time. */
  restUntil = -0;
  private readonly framer: Framer;
  private readonly closeLook: CloseLook;
  private readonly timer = new FrameTimer();
  private readonly cruise: Cruise;
  private readonly lagMeter: LagMeter;
  private readonly noiseMeter: NoiseMeter;
  private isCruising = false;
  /** The frame in hand has had half of its close look. */
  private isHalfWeighed = false;
  private awaitsFence = false;
  private framesSinceNoise = 0;
  private framesOfClock = 0;

  constructor(
    private readonly history: History,
    private readonly breather: Breather,
    private readonly search: Search,
    private readonly judge: Judge,
    private readonly sampleRateHz: number,
  ) {
    this.framer = new Framer(search.clock);
    this.closeLook = new CloseLook(history);
    this.cruise = new Cruise(history, this.timer);
    this.lagMeter = new LagMeter(history);
    this.noiseMeter = new NoiseMeter(history);
  }

  /** Once the input has ended: whether more silence could still bring a frame out. */
  get hasMoreToFlush(): boolean {
    const { clock } = this.search;
    const bitsPastEnd = (clock.time - this.history.unbrokenUntil) / (2 * clock.halfBit);
    return this.isHalfWeighed || (clock.running && bitsPastEnd - this.framer.edgesWaiting < FLUSH_BITS);
  }

  /** The search has found another clock. */
  changeClock(): void {
    this.framer.start(this.search.clock, this.search.edgesHeld);
    this.lagMeter.reset();
    this.framesOfClock = this.dueAt = 0;
    this.awaitsFence = false;
  }

  /** Reads at most one frame, so that catching up with the past is spread over several steps. */
  readOn(): void {
    if (this.isHalfWeighed) this.finishCloseLook();
    else if (!this.isCruising || !this.cruiseOn()) {
      this.stopCruising();
      if (this.search.clock.running) this.followClock();
    }
  }

  /** Leaves nothing in hand, so that the search may change the clock at once. */
  settle(): void {
    if (this.isHalfWeighed) this.finishCloseLook();
    this.stopCruising();
  }

  /** Brings the clock, which stands still during a cruise, up to the end of the latest frame. */
  stopCruising(): void {
    if (!this.isCruising) return;
    const { clock } = this.search;
    const { end, lagSamples, bitSamples } = this.judge.latest;
    this.isCruising = this.awaitsFence = false;
    clock.time = end - lagSamples - RUN_UP_BITS * bitSamples;
    clock.halfBit = bitSamples / 2;
    this.framer.start(clock, clock.follow(RUN_UP_BITS + 1), RUN_UP_BITS);
  }

  private cruiseOn(): boolean {
    const { judge } = this;
    const reading = judge.next;
    if (!this.cruise.read(judge.latest, reading) || !judge.isPlain()) return false;
    this.submit(reading, true);
    this.awaitCruisedFrame(reading);
    return true;
  }

  /** The last edge is measured over the half bit after it. */
  private awaitCruisedFrame({ end, lagSamples, bitSamples }: Reading): void {
    this.dueAt = end - lagSamples + (WORD_BITS + 0.5) * bitSamples + 1;
  }

  private followClock(): void {
    const { framer, judge } = this;
    const { clock } = this.search;
    clock.follow(EDGE_MASK - 2 * WORD_BITS - framer.edgesWaiting);
    let event = framer.advance();
    if (event === FENCE) {
      if (this.awaitsFence) this.judgeFence(judge.latest);
      event = framer.advance();
    }
    if (event === FRAME) this.readFrame();
    if (this.isCruising) this.awaitCruisedFrame(judge.latest);
    else if (this.isHalfWeighed) this.dueAt = 0;
    // A little early, in case the speed is rising.
    else this.dueAt = clock.time + 1.8 * clock.halfBit * (Math.min(LOOK_BITS, framer.edgesToEvent) - 1);
  }

  private judgeFence(reading: Reading): void {
    const wasProven = reading.isProven;
    reading.isFenced = this.framer.isFenced(true);
    this.judge.release();
    if (reading.isProven && !wasProven && reading.link === UNLINKED) this.restAfter(reading);
  }

  private readFrame(): void {
    const { framer, judge } = this;
    const { clock } = this.search;
    const { latest: previous, next: reading } = judge;
    this.awaitsFence = false;
    reading.load(clock, framer.frameEnd, framer.reverse);
    if (!this.isNewAndWhole(reading) || !(reading.evenness > LEAST_EVENNESS)) return;
    if (judge.isPlain()) {
      this.placeAndSubmit(reading, true);
      this.isCruising = this.mayCruiseAfter(reading) && this.cruise.suits(previous, reading);
    } else if (clock.shape === SPIKE && clock.isOnSteps(framer.frameEnd - WORD_BITS, WORD_BITS)) clock.running = false;
    else this.weigh(reading);
  }

  /** The search needs the clock, so it must rest for all of the next frame. */
  private mayCruiseAfter({ start, end }: Reading): boolean {
    const { history } = this;
    const restsLongEnough = this.restUntil > Math.max(history.now, 2 * end - start) + 2 * history.stepSamples;
    return restsLongEnough && this.search.clock.shape === WIDE_STEP && history.unbrokenUntil === Infinity;
  }

  private weigh(reading: Reading): void {
    reading.weigh();
    if (this.judge.consider()) this.placeAndSubmit(reading, false);
    else {
      this.isHalfWeighed = this.closeLook.prepare(reading, this.search.clock.shape);
      if (this.isHalfWeighed) this.breather.take(reading.end - reading.start);
      else this.finishCloseLook();
    }
  }

  private finishCloseLook(): void {
    const reading = this.judge.next;
    this.isHalfWeighed = false;
    this.closeLook.weigh(reading, this.search.clock.shape);
    this.judge.consider();
    this.search.isClockDoubted = !reading.isValid || reading.dissenters > 0;
    reading.isFenced = !reading.reverse && this.framer.isFenced(false);
    this.breather.take(reading.end - reading.start);
    this.placeAndSubmit(reading, false);
  }

  private placeAndSubmit(reading: Reading, isPlain: boolean): void {
    this.lagMeter.measure(reading);
    this.timer.place(reading);
    this.awaitsFence = reading.reverse;
    this.submit(reading, isPlain);
  }

  private submit(reading: Reading, isPlain: boolean): void {
    const { judge } = this;
    if (isPlain && ++this.framesSinceNoise < NOISE_EVERY_FRAMES) reading.signalToNoise = judge.latest.signalToNoise;
    else {
      this.framesSinceNoise = 0;
      this.noiseMeter.measure(reading, this.search.clock.shape);
    }
    this.history.measurePeak(reading);
    judge.admit();
    judge.release();
    if (reading.isProven || reading.link !== UNLINKED) this.restAfter(reading);
  }

  private restAfter({ start, end, evenness }: Reading): void {
    // A poor signal may suit another shape of edge better, so the search has a turn at first and then now and again.
    this.framesOfClock = (this.framesOfClock + 1) % SECOND_OPINION_FRAMES;
    if (this.framesOfClock === 1 && evenness < POOR_EVENNESS) return;
    this.restUntil = end + Math.min(REST_FRAMES * (end - start), LONGEST_REST_SECONDS * this.sampleRateHz);
  }

  private isNewAndWhole({ start, end, bitSamples }: Reading): boolean {
    const { now, mask, unbrokenSince, unbrokenUntil } = this.history;
    const earliest = Math.max(this.search.readUntil - OVERLAP_TOLERANCE_BITS * bitSamples, now - mask + bitSamples);
    const margin = END_TOLERANCE_BITS * bitSamples + 1;
    return start > earliest && start > unbrokenSince - margin && end < unbrokenUntil + margin;
  }
}
