import { shortestDistance, wrapFrame } from '../timecode/label.js';
import { framesPerSecond } from '../timecode/rate.js';
import { countsAlike } from './rates.js';
import { agree } from './selector.js';
import type { StepTime } from './step-time.js';
import { positionAt, type Timeline } from './timeline.js';
import type { Tracker } from './tracker.js';
import { TUNING } from './tuning.js';

/** How far `source` is ahead of `line`, in its own frames. At different rates that is by time since midnight. */
export function framesAhead(source: Readonly<Timeline>, line: Readonly<Timeline>): number {
  const scale = countsAlike(source.rate, line.rate) ? 1 : framesPerSecond(source.rate) / framesPerSecond(line.rate);
  return shortestDistance(source.frame - scale * wrapFrame(positionAt(line, source.atS), line.rate), source.rate);
}

/** Watches one input for running on another time than the box does, and tells the operator once. */
export class Disagreement {
  found = false;
  private agreedS = 0;

  constructor(private readonly tracker: Tracker) {}

  /** `line` is null while there is nothing to compare this input with. */
  check(line: Readonly<Timeline> | null, time: Readonly<StepTime>): void {
    const { state, line: source, faults } = this.tracker;
    if (state !== 'running' || line?.motion !== 'running' || agree(source, line)) {
      this.agreedS = time.inputS;
      this.found = false;
    } else if (!this.found && time.inputS - this.agreedS > TUNING.disagreeAfterS) {
      this.found = true;
      faults.event.frame = source.frame;
      faults.event.rate = source.rate;
      faults.event.amount = framesAhead(source, line);
      faults.report('disagree');
    }
  }
}
