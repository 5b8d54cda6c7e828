import { framesPerSecond, type RateLike } from '../timecode/rate.js';
import { Timecode, type TimecodeLike } from '../timecode/timecode.js';
import { MusicalPosition } from './position.js';
import { TempoMap } from './tempo-map.js';

export interface ConductorOptions {
  /** Quarter = 120 in 4/4, unless given. */
  tempoMap?: TempoMap;
  /** The rate of `timecode` if that is a Timecode, otherwise 30. */
  rate?: RateLike;
  /** The position and the timecode at clock zero. */
  position?: MusicalPosition | string;
  timecode?: TimecodeLike;
}

const NS_PER_SECOND = 1e9;

/** Converts among clock time in nanoseconds, musical position and timecode. */
export class Conductor {
  readonly tempoMap: TempoMap;
  readonly startTimecode: Timecode;
  private readonly mapSecondsAtZero: number;

  constructor({
    tempoMap = new TempoMap(),
    rate,
    position = new MusicalPosition(),
    timecode = '0',
  }: ConductorOptions = {}) {
    this.tempoMap = tempoMap;
    const start = Timecode.from(timecode, rate ?? '30');
    this.startTimecode = start.convert(rate ?? start.rate, { round: 'off' });
    this.mapSecondsAtZero = tempoMap.positionToSeconds(position);
  }

  clockToPosition(clockNs: number): MusicalPosition {
    return this.tempoMap.secondsToPosition(this.mapSecondsAtZero + clockNs / NS_PER_SECOND);
  }

  positionToClock(position: MusicalPosition | string): number {
    return Math.round((this.tempoMap.positionToSeconds(position) - this.mapSecondsAtZero) * NS_PER_SECOND);
  }

  /** The frame that holds an instant. It does not wrap at midnight. */
  clockToTimecode(clockNs: number): Timecode {
    const { exactFrames, rate } = this.startTimecode;
    // A frame rarely starts on a whole nanosecond, so the nanosecond nearest its start counts as its own.
    const frames = ((clockNs + 0.51) / NS_PER_SECOND) * framesPerSecond(rate) + exactFrames.toNumber();
    return Timecode.fromFrames(Math.floor(frames), rate);
  }

  timecodeToClock(timecode: TimecodeLike): number {
    const { exactSeconds } = Timecode.from(timecode, this.startTimecode.rate);
    return Number(exactSeconds.subtract(this.startTimecode.exactSeconds).multiply(NS_PER_SECOND).round());
  }

  positionToTimecode(position: MusicalPosition | string): Timecode {
    return this.clockToTimecode(this.positionToClock(position));
  }

  timecodeToPosition(timecode: TimecodeLike): MusicalPosition {
    return this.clockToPosition(this.timecodeToClock(timecode));
  }
}
