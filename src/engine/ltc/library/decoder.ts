import { carrierOf } from '../../timecode/carrier.js';
import { formatLabel, isValidLabel, labelToFrame } from '../../timecode/label.js';
import { framesPerSecond, type Rate, type RateLike, toRate } from '../../timecode/rate.js';
import { Timecode } from '../../timecode/timecode.js';
import { LtcDecoder as SignalDecoder } from '../decoder.js';
import type { LtcFrame } from '../frame.js';
import { RateDetector } from '../rate-detector.js';
import {
  dateOfUserBits,
  flagsMeanDate,
  GROUP_FLAGS,
  groupsOfUserBits,
  type LtcDate,
  textOfUserBits,
} from '../user-bits.js';
import { groupFlagsOf, packWord, WORD_BITS, WORD_BYTES } from '../word.js';
import { type Samples, toFloat } from './samples.js';

export interface LtcDecoderOptions {
  /** 48000 by default. */
  sampleRate?: number;
  /** Found from the signal unless given. A rate above 30 is read as frame pairs. */
  rate?: RateLike;
  /** How many frames wait for `read` before the oldest is dropped; no limit by default. */
  queueSize?: number;
}

export interface DecodedFrame {
  /** As it was sent. */
  label: string;
  /** Undefined until the rate is known, and for a label that the given rate does not have. */
  timecode: Timecode | undefined;
  /** Fractional samples from the first that was written; `start` is the earlier one also in reverse. */
  start: number;
  end: number;
  reverse: boolean;
  /** The peak in dBFS. */
  level: number;
  /** The length of each of the 80 bits in samples, bit 0 first. */
  bitSamples: Float32Array;
  userBits: number;
  /** Group 1 first. */
  groups: number[];
  /** BGF0 to BGF2 as bits 0 to 2, at every rate. */
  groupFlags: number;
  /** Set if the flags say so. */
  date: LtcDate | undefined;
  text: string | undefined;
  clock: boolean;
  colourFrame: boolean;
  /** The ten bytes, bit 0 first. */
  word: Uint8Array;
}

const LTC_AFTER_VIDEO_FRAMES = { '525/60': 4 / 525, '625/50': 1 / 625, '1125/60': 0, film: 0 } as const;

/** How many samples to subtract from the start of an LTC frame to get the start of its video frame. */
export function videoAlignment(
  system: keyof typeof LTC_AFTER_VIDEO_FRAMES,
  rate: RateLike,
  sampleRate = 48_000,
): number {
  return Math.round((LTC_AFTER_VIDEO_FRAMES[system] * sampleRate) / framesPerSecond(toRate(rate)));
}

/** Reads LTC from samples in any format and any size of block, into a queue. */
export class LtcDecoder implements Iterable<DecodedFrame> {
  /** Frames lost to a full queue. */
  dropped = 0;
  private readonly decoder: SignalDecoder;
  private readonly detector: RateDetector;
  private readonly edges = new Float64Array(WORD_BITS + 1);
  private readonly givenRate: Rate | undefined;
  private readonly queueSize: number;
  private queue: DecodedFrame[] = [];
  private taken = 0;

  constructor({ sampleRate = 48_000, rate, queueSize = Number.POSITIVE_INFINITY }: LtcDecoderOptions = {}) {
    this.decoder = new SignalDecoder(sampleRate, (frame) => this.enqueue(frame));
    this.detector = new RateDetector(sampleRate);
    this.givenRate = rate === undefined ? undefined : toRate(rate);
    if (this.givenRate) carrierOf(this.givenRate);
    this.queueSize = queueSize;
  }

  get rate(): Rate | undefined {
    return this.givenRate ?? this.detector.rate ?? undefined;
  }

  /** Frames that wait in the queue. */
  get length(): number {
    return this.queue.length - this.taken;
  }

  /** One channel. */
  write(samples: Samples): void {
    this.decoder.write(toFloat(samples));
  }

  /** The input is over: queues what is still held. */
  end(): void {
    this.decoder.end();
  }

  /** Takes the oldest frame from the queue. */
  read(): DecodedFrame | undefined {
    const frame = this.length > 0 ? this.queue[this.taken++] : undefined;
    if (this.taken > this.length) [this.queue, this.taken] = [this.queue.slice(this.taken), 0];
    return frame;
  }

  /** Empties the queue. */
  clear(): void {
    [this.queue, this.taken] = [[], 0];
  }

  /** Takes each frame that waits. */
  *[Symbol.iterator](): Iterator<DecodedFrame> {
    for (let frame = this.read(); frame; frame = this.read()) yield frame;
  }

  private enqueue(frame: LtcFrame): void {
    this.detector.push(frame);
    const { rate } = this;
    const carrier = rate && carrierOf(rate);
    const { userBits, startSample: start, endSample: end } = frame;
    const groupFlags = groupFlagsOf(frame.flagBits, carrier?.base ?? 30);
    const named = carrier && carrier.drop === frame.drop && isValidLabel(frame, carrier);
    const word = new Uint8Array(WORD_BYTES);
    packWord(frame, word);
    this.decoder.copyBitEdges(this.edges);
    this.queue.push({
      label: formatLabel(frame, frame.drop),
      timecode: named ? Timecode.fromFrames(labelToFrame(frame, carrier) * carrier.framesPerLabel, rate) : undefined,
      start,
      end,
      reverse: frame.reverse,
      level: frame.levelDbfs,
      bitSamples: Float32Array.from({ length: WORD_BITS }, (_, bit) => Math.abs(this.edges[bit + 1] - this.edges[bit])),
      userBits,
      groups: groupsOfUserBits(userBits),
      groupFlags,
      date: flagsMeanDate(groupFlags) ? dateOfUserBits(userBits) : undefined,
      text: (groupFlags & ~GROUP_FLAGS.clock) === GROUP_FLAGS.text ? textOfUserBits(userBits) : undefined,
      clock: (groupFlags & GROUP_FLAGS.clock) !== 0,
      colourFrame: frame.colourFrame,
      word,
    });
    if (this.length > this.queueSize && this.read()) this.dropped++;
  }
}
