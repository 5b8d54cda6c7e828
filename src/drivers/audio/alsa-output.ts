import { stalledError } from './alsa-errors.js';
import { type AlsaInput, STALL_S, START_TIMEOUT_S } from './alsa-input.js';
import type { AlsaStream } from './alsa-stream.js';
import type { AudioBlock } from './audio-device.js';
import { OffsetWindow } from './offset-window.js';
import { awaitNextObservation, OBSERVATION_GAP_S, PositionFix } from './position-fix.js';

/** The card must be at least this far from a block when it is written, or it could play only the block's end. */
const GUARD_S = 0.0005;
/** USB positions are good to a millisecond each way, so a smaller disagreement is not a slip. */
const SLIP_S = 0.002;

/** The playback side. It places each block by the input's counter, so a late one is lost and never delays the next. */
export class AlsaOutput {
  underruns = 0;
  /** What the two FIFOs between buffer and converter hold together. It is tens of milliseconds on some USB cards. */
  fifoSamples = 0;
  /** The input's counter at this stream's position 0. */
  private origin = 0;
  /** The same as the coarse readings of each period should give it. */
  private expectedOrigin = 0;
  private readonly origins = new OffsetWindow();
  private isAligned = false;
  private isDropping = false;
  private movedPosition = 0;
  private movedS = 0;

  constructor(
    readonly stream: AlsaStream,
    private readonly input: AlsaInput,
  ) {}

  /** Starts the stream if it has stopped, and finds where it stands against the input. Gives up if that stops. */
  align(): void {
    const { stream } = this;
    const capture = this.input.stream;
    const silenceSamples = Math.min(2 * stream.shape.periodSamples, stream.shape.bufferSamples);
    this.isAligned = false;
    this.origins.clear();
    const [played, captured] = [stream, capture].map((each) => new PositionFix(each, this.input.rateHz));
    for (let waitedS = 0; waitedS < START_TIMEOUT_S; waitedS += OBSERVATION_GAP_S) {
      if (!capture.observe()) return;
      if (!stream.observe()) {
        stream.start(silenceSamples);
        this.movedPosition = -1;
        played.clear();
        captured.clear();
      } else if (stream.converterPosition > 0) {
        const inputFifo = capture.converterPosition - capture.bufferPosition;
        this.fifoSamples = Math.max(this.fifoSamples, inputFifo + stream.bufferPosition - stream.converterPosition);
        captured.add();
        if (played.add()) {
          this.origin = this.expectedOrigin = this.input.origin + captured.samplesAheadOf(played);
          this.isAligned = true;
          return;
        }
      }
      this.padTo(stream.bufferPosition + silenceSamples);
      awaitNextObservation();
    }
    throw stalledError(stream.name);
  }

  write(block: AudioBlock): void {
    if (!this.stream.observe()) {
      this.drop();
      this.align();
    }
    this.checkProgress();
    this.followSlip();
    if (this.place(block)) this.isDropping = false;
    else this.drop();
  }

  private place({ output, outputSample }: AudioBlock): boolean {
    const { stream } = this;
    const start = outputSample - this.origin;
    const isLate = start < stream.bufferPosition + GUARD_S * stream.shape.sampleRateHz;
    if (!this.isAligned || isLate || !this.padTo(start)) return false;
    const overlap = stream.position - start;
    return overlap >= output.length || stream.write(output, overlap, output.length);
  }

  /** Passes over what the card has already played, then queues silence up to `position`. */
  private padTo(position: number): boolean {
    const { stream } = this;
    if (stream.position < stream.bufferPosition) stream.skip(stream.bufferPosition - stream.position);
    return stream.writeSilence(position - stream.position);
  }

  /** A run of lost blocks is one underrun. */
  private drop(): void {
    if (!this.isDropping) this.underruns++;
    this.isDropping = true;
  }

  /** The two sides part if the card loses samples unannounced, or if they do not share a clock after all. */
  private followSlip(): void {
    const { stream, input, origins } = this;
    const sinceInput = (stream.stampS - input.stream.stampS) * stream.shape.sampleRateHz;
    origins.reading = input.origin + input.stream.converterPosition + sinceInput - stream.converterPosition;
    if (!origins.add()) return;
    if (Math.abs(origins.median - this.expectedOrigin) < SLIP_S * stream.shape.sampleRateHz + origins.spread) return;
    this.align();
    this.expectedOrigin = origins.median;
    this.underruns++;
  }

  private checkProgress(): void {
    const { stream } = this;
    const nowS = this.input.stream.stampS;
    if (stream.bufferPosition !== this.movedPosition) {
      this.movedPosition = stream.bufferPosition;
      this.movedS = nowS;
    } else if (nowS - this.movedS > STALL_S + (2 * stream.shape.periodSamples) / stream.shape.sampleRateHz) {
      throw stalledError(stream.name);
    }
  }
}
