// The LTC decoder. docs/decoding.md explains how the parts in decoding/ read a signal.
import { InputError } from '../errors.js';
import { Breather } from './decoding/breather.js';
import { FrameReader } from './decoding/frame-reader.js';
import { History, TINY } from './decoding/history.js';
import { Judge } from './decoding/judge.js';
import type { Reading } from './decoding/reading.js';
import { Search } from './decoding/search.js';
import { emptyFrame, type LtcFrame } from './frame.js';
import { unpackWord } from './word.js';

const HIGHEST_SAMPLE_RATE_HZ = 1_536_000;
/** A frame that waits for the next is judged alone this long after its end. */
const OVERDUE_FRAMES = 2.5;

/**
 * Reads LTC from a stream of samples, at any speed and in either direction. It reports only frames that it has proven,
 * in time order, and the same ones however the stream is cut into blocks. It allocates nothing in steady state.
 */
export class LtcDecoder {
  /** The largest magnitude in the latest block and the few milliseconds before, with or without LTC. Full scale is 1. */
  peak = -0;
  private readonly frame = emptyFrame();
  private readonly history: History;
  private readonly breather: Breather;
  private readonly search: Search;
  private readonly reader: FrameReader;
  private readonly judge = new Judge((reading) => this.report(reading));
  private readonly silence: Float32Array;
  private reported = this.judge.latest;
  /** What turns the history's time into the caller's count of samples. The middle of the first sample is 0. */
  private origin = -0.5;

  /** `onFrame` is given the same object each time. */
  constructor(
    readonly sampleRateHz: number,
    private readonly onFrame: (frame: LtcFrame) => void,
  ) {
    if (!(sampleRateHz > 0 && sampleRateHz <= HIGHEST_SAMPLE_RATE_HZ)) {
      throw new InputError(`${sampleRateHz} Hz is not a sample rate that LTC can be read at`);
    }
    this.history = new History(sampleRateHz);
    this.breather = new Breather(this.history, sampleRateHz);
    this.search = new Search(this.history, this.breather, sampleRateHz);
    this.reader = new FrameReader(this.history, this.breather, this.search, this.judge, sampleRateHz);
    this.silence = new Float32Array(this.history.stepSamples);
  }

  /** How many flawless frames have been held back because they alone broke a run, as a glitch makes them do. */
  get strays(): number {
    return this.judge.strays;
  }

  write(samples: Float32Array): void {
    const { history, reader } = this;
    this.peak = 0;
    for (let at = 0; at < samples.length; ) {
      const wanted = history.samplesToStepAfter(Math.min(reader.restUntil, reader.dueAt));
      const count = Math.min(wanted, samples.length - at);
      history.append(samples, at, count);
      at += count;
      if (history.peak > this.peak) this.peak = history.peak;
      if (count < wanted) break;
      if (history.now >= reader.restUntil) this.searchOn();
      else if (history.now >= reader.dueAt && this.breather.isOver) reader.readOn();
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
    const { history, search, reader } = this;
    if (history.now === history.unbrokenSince) return;
    history.unbrokenUntil = history.now;
    reader.settle();
    this.pad();
    this.pad();
    if (history.unbrokenUntil >= reader.restUntil && search.finish()) reader.changeClock();
    while (reader.hasMoreToFlush) {
      this.pad();
      reader.readOn();
    }
    search.clock.running = false;
    this.judge.forget();
    this.pad();
    this.origin -= history.now - history.unbrokenUntil;
    history.unbrokenSince = reader.restUntil = history.now;
    history.unbrokenUntil = Infinity;
  }

  /**
   * Inside `onFrame`: fills `into` with the fractional sample of the 81 edges around the frame's bits. Bit k lies
   * between edges k and k + 1, so in reverse the numbers fall. On a flawless signal most are where they were due, and
   * on any other each is as it was measured.
   */
  copyBitEdges(into: Float64Array): void {
    const { measured, lagSamples } = this.reported;
    for (let k = 0; k < measured.length; k++) into[k] = measured[k] + lagSamples + this.origin;
  }

  private pad(): void {
    this.history.append(this.silence, 0, this.history.samplesToStepAfter(0));
  }

  private searchOn(): void {
    const { reader, judge } = this;
    reader.stopCruising();
    if (this.breather.isOver) {
      reader.readOn();
      const { start, end } = judge.latest;
      if (this.history.now > end + OVERDUE_FRAMES * (end - start)) judge.stopWaiting();
    }
    if (this.history.now >= reader.restUntil && this.search.step()) reader.changeClock();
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
