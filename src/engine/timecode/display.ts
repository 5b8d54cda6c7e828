// Seconds on a timeline as an editor shows them: as a position or as a duration.
import type { FormatOptions, TextForm } from './format.js';
import type { Exact } from './fraction.js';
import { type Rate, type RateLike, toRate } from './rate.js';
import { Timecode, type TimecodeLike } from './timecode.js';

export interface TimeDisplayOptions extends FormatOptions {
  /** 30 by default. NTSC timecode is `29.97` or `29.97df`. */
  rate?: RateLike;
  /** The user's chosen form; `timecode` by default. */
  form?: TextForm;
  /** What the timeline's second zero shows. */
  start?: TimecodeLike;
}

/** Binds a timeline that starts at zero to timecode. */
export class TimeDisplay {
  readonly rate: Rate;
  readonly start: Timecode;

  constructor(private readonly options: TimeDisplayOptions = {}) {
    const { start = '0f' } = options;
    this.rate = toRate(options.rate ?? (start instanceof Timecode ? start.rate : 30));
    this.start = Timecode.from(start, this.rate, { round: 'off' });
  }

  /** The frame that holds the instant, the start included. */
  position(seconds: Exact): Timecode {
    return Timecode.fromSeconds(this.start.exactSeconds.add(seconds), this.rate, { round: 'floor' });
  }

  /** The frames needed to cover the length. */
  duration(seconds: Exact): Timecode {
    return Timecode.fromSeconds(seconds, this.rate, { round: 'away' });
  }

  /** The timecode of a frame counter that runs at `counterRate` and is zero at the start. */
  positionOfFrame(counter: Exact, counterRate: RateLike = this.rate): Timecode {
    return this.position(Timecode.fromFrames(counter, counterRate, { round: 'off' }).exactSeconds);
  }

  /** Where on the timeline a timecode lies. */
  secondsAt(time: TimecodeLike): number {
    return Timecode.from(time, this.rate).exactSeconds.subtract(this.start.exactSeconds).toNumber();
  }

  formatPosition(seconds: Exact): string {
    return this.position(seconds).format(this.options.form, this.options);
  }

  formatDuration(seconds: Exact): string {
    return this.duration(seconds).format(this.options.form, this.options);
  }
}
