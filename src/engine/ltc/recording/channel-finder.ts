// Reads LTC from whichever channel carries it. Channels are never mixed.
import { LtcDecoder } from '../decoder.js';
import type { LtcFrame } from '../frame.js';

/** LTC often leaks into the channels beside its own, so all are heard for this long after the first frame. */
const AUDITION_SECONDS = 1;
/** Channels that give at least this share of the best one's frames are told apart by their signal. */
const CLOSE_SHARE = 0.9;
/** A later channel must be this much better, so that of two copies the first is taken. */
const CLEARLY_BETTER_DB = 3;

interface Candidate {
  readonly channel: number;
  readonly decoder: LtcDecoder;
  readonly frames: LtcFrame[];
}

/** A leak may be as clean as its source, but is always weaker. */
function meritDb({ frames }: Candidate): number {
  return frames.reduce((sum, frame) => sum + frame.levelDbfs + Math.min(frame.signalToNoiseDb, 30), 0) / frames.length;
}

export class ChannelFinder {
  /** The channel that is being read, counted from 0, or null until LTC has been found. */
  channel: number | null = null;
  /** The others that had LTC at that time. */
  otherChannels: number[] = [];
  /** The largest magnitude so far in the channels that were searched. */
  peak = 0;
  private candidates: Candidate[];
  private samplesSeen = 0;
  private chooseAtSample = Infinity;

  /** `channels` are those to search, counted from 0. `onFrame` may be given the same object each time. */
  constructor(
    private readonly sampleRateHz: number,
    channels: readonly number[],
    private readonly onFrame: (frame: LtcFrame) => void,
  ) {
    this.candidates = channels.map((channel) => {
      const frames: LtcFrame[] = [];
      return { channel, frames, decoder: new LtcDecoder(sampleRateHz, (frame) => this.take(frame, frames)) };
    });
  }

  /** Takes the next block. `samplesOf` is asked only for the channels that are still of interest. */
  write(samplesOf: (channel: number) => Float32Array): void {
    let count = 0;
    for (const { channel, decoder } of this.candidates) {
      const samples = samplesOf(channel);
      decoder.write(samples);
      count = samples.length;
      this.peak = Math.max(this.peak, decoder.peak);
    }
    this.samplesSeen += count;
    if (this.samplesSeen >= this.chooseAtSample) this.choose();
  }

  end(): void {
    for (const { decoder } of this.candidates) decoder.end();
    if (this.chooseAtSample !== Infinity) this.choose();
  }

  private take(frame: LtcFrame, heard: LtcFrame[]): void {
    if (this.candidates.length === 1) {
      this.channel = this.candidates[0].channel;
      this.onFrame(frame);
      return;
    }
    heard.push({ ...frame });
    this.chooseAtSample = Math.min(this.chooseAtSample, frame.endSample + AUDITION_SECONDS * this.sampleRateHz);
  }

  private choose(): void {
    const heard = this.candidates.filter(({ frames }) => frames.length > 0);
    const mostFrames = Math.max(...heard.map(({ frames }) => frames.length));
    const best = heard
      .filter(({ frames }) => frames.length >= CLOSE_SHARE * mostFrames)
      .reduce((best, other) => (meritDb(other) > meritDb(best) + CLEARLY_BETTER_DB ? other : best));
    this.channel = best.channel;
    this.otherChannels = heard.filter((other) => other !== best).map(({ channel }) => channel);
    this.candidates = [best];
    this.chooseAtSample = Infinity;
    for (const frame of best.frames.splice(0)) this.onFrame(frame);
  }
}
