import type { Settings } from '../settings/schema.js';
import { frameOfLabel, generatorRateOf } from '../settings/timecodes.js';
import { framesPerDay, wrapFrame } from '../timecode/label.js';
import { framesPerSecond } from '../timecode/rate.js';
import { countsAlike } from './rates.js';
import type { StepTime } from './step-time.js';
import { copyTimeline, emptyTimeline, type Motion, shownPositionAt, type Timeline } from './timeline.js';

/** From a standstill the first frame comes this much later, which leaves room for LTC's lead-in and a full frame. */
const RUN_UP_S = 0.01;
const NO_END = -1;

/** The box's own transport. While it runs or holds, every change falls on a frame boundary, so LTC never breaks. */
export class Generator {
  readonly line: Timeline = emptyTimeline();
  /** Set while it waits for the time of day, which `jamTo` gives it. */
  wantsClock = false;

  private startFrame = 0;
  private startsFromClock = false;
  private endFrame = NO_END;
  private loops = false;
  /** The position at which it next reaches `endFrame`. */
  private endsAtFrame = Number.POSITIVE_INFINITY;
  private changeS = 0;

  constructor(private readonly time: Readonly<StepTime>) {}

  configure(settings: Settings): void {
    const { line } = this;
    const rate = generatorRateOf(settings);
    const startsFromClock = settings['generate.start'] === 'clock';
    const startFrame = startsFromClock ? 0 : frameOfLabel(settings['generate.start'], rate);
    const moved = startFrame !== this.startFrame || startsFromClock !== this.startsFromClock || rate !== line.rate;
    this.startFrame = startFrame;
    this.startsFromClock = startsFromClock;
    this.endFrame = settings['generate.end'] === 'off' ? NO_END : frameOfLabel(settings['generate.end'], rate);
    this.loops = settings['generate.loop'];
    line.userBits = Number.parseInt(settings['generate.userBits'], 16);
    line.rate = rate;
    if (moved || line.motion === 'absent') this.reset();
    else this.findEnd();
  }

  start(): void {
    if (this.line.motion !== 'running') this.change('running', this.line.frame);
    this.wantsClock = this.startsFromClock;
  }

  stop(): void {
    if (this.line.motion !== 'parked') this.change('parked', this.lastFrame());
  }

  hold(): void {
    if (this.line.motion !== 'held') this.change('held', this.lastFrame());
  }

  reset(): void {
    this.locate(this.startFrame);
    this.wantsClock = this.startsFromClock;
  }

  locate(frame: number): void {
    this.wantsClock = false;
    this.change(this.line.motion === 'absent' ? 'parked' : this.line.motion, frame);
  }

  skip(frames: number): void {
    const { line } = this;
    this.locate(Math.round(line.frame + (this.nextChangeS() - line.atS) * line.framesPerSecond) + frames);
  }

  /** Takes a running source's time, in phase with it. */
  jamTo(source: Readonly<Timeline>, motion: Motion): void {
    const { line, time } = this;
    const scale = countsAlike(source.rate, line.rate) ? 1 : framesPerSecond(line.rate) / framesPerSecond(source.rate);
    const frame = scale * wrapFrame(shownPositionAt(source, time.horizonS), source.rate);
    this.wantsClock = false;
    this.changeS = time.horizonS;
    this.begin(motion, motion === 'running' ? frame : Math.floor(frame));
  }

  /** Loops or stops at the end. */
  step(): void {
    const { line } = this;
    if (line.motion !== 'running') return;
    this.changeS = line.atS + (this.endsAtFrame - line.frame) / line.framesPerSecond;
    if (this.changeS > this.time.horizonS + RUN_UP_S) return;
    if (this.loops && !this.startsFromClock) this.begin('running', this.startFrame);
    else this.begin('parked', this.endFrame);
  }

  /** Carries on another engine's line. If the rate has changed since, it goes back to its start as it would have. */
  resume(saved: Readonly<Timeline>): void {
    const { line } = this;
    const { rate, userBits } = line;
    copyTimeline(saved, line);
    line.rate = rate;
    line.userBits = userBits;
    this.wantsClock = false;
    if (saved.rate === rate) this.findEnd();
    else this.reset();
  }

  /** Finds where the end is next reached, after the line or the end has changed. */
  private findEnd(): void {
    const { line } = this;
    const frame = Math.floor(shownPositionAt(line, this.time.horizonS));
    const ahead = wrapFrame(this.endFrame - frame, line.rate) || framesPerDay(line.rate);
    this.endsAtFrame = this.endFrame === NO_END ? Number.POSITIVE_INFINITY : frame + ahead;
  }

  /** The frame that is the last to go out before a change. */
  private lastFrame(): number {
    const { line } = this;
    const beforeChangeS = this.nextChangeS() - 0.5 / framesPerSecond(line.rate);
    return Math.floor(shownPositionAt(line, beforeChangeS));
  }

  private nextChangeS(): number {
    const { line, time } = this;
    if (line.motion !== 'running' && line.motion !== 'held') return time.horizonS + RUN_UP_S;
    // Above 30 fps LTC's words are pairs of frames.
    const perWord = line.rate.base > 30 ? 2 : 1;
    const fps = line.framesPerSecond || framesPerSecond(line.rate);
    const phase = line.motion === 'running' ? line.frame : 0;
    const position = phase + (Math.max(time.horizonS + RUN_UP_S, line.sinceS) - line.atS) * fps;
    return line.atS + (perWord * Math.ceil(position / perWord - 1e-6) - phase) / fps;
  }

  private change(motion: Motion, frame: number): void {
    this.changeS = motion === 'parked' && this.line.motion === 'parked' ? this.time.horizonS : this.nextChangeS();
    this.begin(motion, frame);
  }

  private begin(motion: Motion, frame: number): void {
    const { line } = this;
    line.motion = motion;
    line.frame = wrapFrame(frame, line.rate);
    line.framesPerSecond = motion === 'running' ? framesPerSecond(line.rate) : 0;
    line.atS = line.sinceS = this.changeS;
    line.epoch++;
    this.findEnd();
  }
}
