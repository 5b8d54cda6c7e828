import { lastAtOrBefore } from '../music/search.js';
import { framesPerDay, shortestDistance, wrapFrame } from '../timecode/label.js';
import type { Rate } from '../timecode/rate.js';
import { carryFrame } from './labels.js';

/** Songs in order of their starts, as frames of the day at `rate`. `zeros` are where their tempo maps count from. */
export interface SongFrames {
  readonly rate: Rate;
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly zeros: Float64Array;
}

/** Where the songs lie at the rate that is running. Only the constructor allocates. */
export class SongTimes {
  readonly starts: Float64Array;
  readonly lengths: Float64Array;
  /** Frames from each song's start to its zero. */
  readonly offsets: Float64Array;
  private rate: Rate;

  constructor(
    private readonly written: SongFrames,
    rate: Rate = written.rate,
  ) {
    this.starts = new Float64Array(written.starts.length);
    this.lengths = new Float64Array(written.starts.length);
    this.offsets = new Float64Array(written.starts.length);
    this.rate = rate;
    this.retime(rate);
  }

  retime(rate: Rate): void {
    const { rate: from, starts, ends, zeros } = this.written;
    this.rate = rate;
    for (let i = 0; i < starts.length; i++) {
      this.starts[i] = carryFrame(starts[i], from, rate);
      this.lengths[i] = wrapFrame(carryFrame(ends[i], from, rate) - this.starts[i], rate);
      this.offsets[i] = shortestDistance(carryFrame(zeros[i], from, rate) - this.starts[i], rate);
    }
  }

  /** The song that started last before `frame`, which may be yesterday's last; -1 if there are none. */
  latest(frame: number): number {
    const index = lastAtOrBefore(this.starts, wrapFrame(frame, this.rate));
    return index < 0 ? this.starts.length - 1 : index;
  }

  framesInto(song: number, frame: number): number {
    return wrapFrame(frame - this.starts[song], this.rate);
  }

  /** To the song's next start, which is a whole day from its start. */
  framesUntil(song: number, frame: number): number {
    return framesPerDay(this.rate) - this.framesInto(song, frame);
  }

  /** The song whose range holds `frame`, or -1. */
  holding(frame: number): number {
    const song = this.latest(frame);
    return song >= 0 && this.framesInto(song, frame) < this.lengths[song] ? song : -1;
  }
}
