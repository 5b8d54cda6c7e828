import { rateForStart } from './job-times.js';
import type { RateLike } from './rate.js';
import { Timecode, type TimecodeLike } from './timecode.js';

/** A transport that steps when it is asked for a frame, so its caller sets the pace. Everything wraps at midnight. */
export class TimecodeGenerator {
  /** While on, the frame repeats. */
  hold = false;
  private readonly home: Timecode;
  private position: Timecode;
  private moving = true;
  private cued = false;
  private leader: (() => TimecodeLike) | undefined;

  constructor(start: TimecodeLike = '0f', rate?: RateLike) {
    const counted = rateForStart(rate, start);
    this.home = Timecode.from(start, counted).convert(counted).wrap();
    this.position = this.home;
  }

  get running(): boolean {
    return this.moving;
  }

  /** While on, it stays at the start value. */
  get cue(): boolean {
    return this.cued;
  }

  set cue(on: boolean) {
    if (on || this.cued) this.cuePulse();
    this.cued = on;
  }

  /** The frame that `next` would give, for a live readout. */
  peek(): Timecode {
    if (this.cued) return this.home;
    return this.leader && this.moving && !this.hold ? this.atOurRate(this.leader()) : this.position;
  }

  /** Gives the current frame, then advances unless it is stopped, held or cued. */
  next(): Timecode {
    const current = this.peek();
    this.position = this.moving && !this.hold && !this.cued ? current.next().wrap() : current;
    return current;
  }

  start(): void {
    this.moving = true;
  }

  stop(): void {
    this.moving = false;
  }

  /** Goes back to how it was made. */
  reset(): void {
    [this.moving, this.hold, this.cued, this.leader] = [true, false, false, undefined];
    this.cuePulse();
  }

  /** Jumps to the start value once. */
  cuePulse(): void {
    this.position = this.home;
  }

  /** Takes on the target's rate too. */
  seek(target: TimecodeLike): void {
    this.position = Timecode.from(target, this.position.rate).round('floor').wrap();
  }

  skip(frames: number): void {
    this.seek(this.position.next(frames));
  }

  /** Takes each frame from `leader`. Without one, it counts on alone from there. */
  follow(leader?: () => TimecodeLike): void {
    this.leader = leader;
  }

  private atOurRate(time: TimecodeLike): Timecode {
    const { rate } = this.position;
    return Timecode.from(time, rate).convert(rate, { round: 'floor' }).wrap();
  }
}
