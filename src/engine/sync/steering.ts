import { shortestDistance } from '../timecode/label.js';
import { countsAlike } from './rates.js';
import type { StepTime } from './step-time.js';
import { copyTimeline, emptyTimeline, positionAt, type Timeline } from './timeline.js';
import type { Tracker } from './tracker.js';
import { TUNING } from './tuning.js';

/** The line that the box sends. It stays unbroken while it is steered onto a source, and jumps only when it must. */
export class Steering {
  readonly line: Timeline = emptyTimeline();
  /** How far the source's last observation was ahead of the line. */
  phaseErrorS = 0;
  /** Whether the line's rate has been told from its sibling, by this source or by the one that it took over from. */
  rateSettled = false;

  /** Moves the line on to the horizon, and aims it at a running source. */
  follow(tracker: Tracker, time: Readonly<StepTime>): void {
    const { line } = this;
    const { line: source, run } = tracker;
    const speed = Math.abs(source.framesPerSecond);
    const errorFrames = shortestDistance(
      positionAt(source, time.horizonS) - positionAt(line, time.horizonS),
      line.rate,
    );
    const reachable = Math.abs(errorFrames) < TUNING.slewFrames + 3 * run.fit.jitterS * speed;
    if (!(reachable && line.framesPerSecond * source.framesPerSecond > 0 && countsAlike(line.rate, source.rate))) {
      this.jumpTo(source, time);
      this.rateSettled = run.rateSettled;
      return;
    }
    const unfittedS = source.atS - run.last.atS + (run.last.frame - source.frame) / source.framesPerSecond;
    this.phaseErrorS = errorFrames / source.framesPerSecond + unfittedS;
    const steerS = Math.min(TUNING.maxSteerS, TUNING.steerS + TUNING.steerPerJitter * run.fit.jitterS);
    const limit = TUNING.maxSlewShare * speed;
    this.advance(time);
    line.framesPerSecond = source.framesPerSecond + Math.max(-limit, Math.min(limit, errorFrames / steerS));
    if (!this.rateSettled || (run.rateSettled && !run.rateIsAssumed)) line.rate = source.rate;
    this.rateSettled ||= run.rateSettled;
    line.userBits = source.userBits;
    line.flags = source.flags;
  }

  jumpTo(source: Readonly<Timeline>, time: Readonly<StepTime>): void {
    const { epoch } = this.line;
    copyTimeline(source, this.line);
    this.line.epoch = epoch + 1;
    this.line.sinceS = time.horizonS;
    this.phaseErrorS = 0;
    this.advance(time);
  }

  /** Stops in the frame that the line has reached. */
  stop(time: Readonly<StepTime>): void {
    const { line } = this;
    this.advance(time);
    line.motion = 'parked';
    line.frame = Math.floor(line.frame);
    line.framesPerSecond = 0;
    line.sinceS = time.horizonS;
    line.epoch++;
  }

  clear(time: Readonly<StepTime>): void {
    this.stop(time);
    this.line.motion = 'absent';
  }

  /** Restates the same line from the horizon, so that its speed can change there without a step. */
  advance(time: Readonly<StepTime>): void {
    this.line.frame = positionAt(this.line, time.horizonS);
    this.line.atS = time.horizonS;
  }
}
