import type { Settings } from '../settings/schema.js';
import { shortestDistance } from '../timecode/label.js';
import { INPUT_NAMES, type InputName, inputIndex, kindOf } from './inputs.js';
import { countsAlike } from './rates.js';
import type { StepTime } from './step-time.js';
import { positionAt, type Timeline } from './timeline.js';
import type { Tracker } from './tracker.js';
import { TUNING } from './tuning.js';

/** The inputs that the settings let the box follow, best first. */
export function eligibleInputs(settings: Settings): InputName[] {
  const { source } = settings;
  const priority = settings['source.priority'].split(',') as InputName[];
  if (source === 'auto') return priority;
  return [...new Set([...priority, ...INPUT_NAMES])].filter((name) => name === source || kindOf(name) === source);
}

/** Whether two running lines name the same time. */
export function agree(a: Readonly<Timeline>, b: Readonly<Timeline>): boolean {
  if (!countsAlike(a.rate, b.rate) || a.framesPerSecond * b.framesPerSecond <= 0) return false;
  return Math.abs(shortestDistance(a.frame - positionAt(b, a.atS), a.rate)) < TUNING.agreeFrames;
}

/** Answers which source to follow, by priority. */
export class Selector {
  eligible: readonly Tracker[] = [];
  private returnsByItself = true;
  /** Converting 29.97 as if it were 30 would be seconds out, so conversion waits until the two are told apart. */
  needsSettledRate = false;

  constructor(private readonly trackers: readonly Tracker[]) {}

  configure(settings: Settings): void {
    this.eligible = eligibleInputs(settings).map((name) => this.trackers[inputIndex(name)]);
    this.returnsByItself = settings['source.return'] === 'auto';
    this.needsSettledRate = settings['output.rate'] !== 'source';
  }

  canFollow(tracker: Tracker): boolean {
    return tracker.state === 'running' && (tracker.run.rateSettled || !this.needsSettledRate);
  }

  bestRunning(): Tracker | null {
    for (let i = 0; i < this.eligible.length; i++) if (this.canFollow(this.eligible[i])) return this.eligible[i];
    return null;
  }

  /**
   * For a box with nothing to follow. Sources that start together lock a moment apart, so a lesser one waits a little
   * for a better one that is on its way. One last heard before `lost.heardS` is only about to be found gone as well.
   */
  firstChoice(time: Readonly<StepTime>, lost: Readonly<{ heardS: number }>): Tracker | null {
    let betterIsComing = false;
    for (let i = 0; i < this.eligible.length; i++) {
      const tracker = this.eligible[i];
      if (this.canFollow(tracker) && outlived(tracker, lost)) {
        return betterIsComing && time.inputS - tracker.unbrokenSinceS < TUNING.preferredGraceS ? null : tracker;
      }
      betterIsComing ||= tracker.state === 'acquiring' || tracker.state === 'running';
    }
    return null;
  }

  /** A source that can take over from a failed one without a break. */
  agreeingBackup(line: Readonly<Timeline>, lost: Readonly<{ heardS: number }>): Tracker | null {
    for (let i = 0; i < this.eligible.length; i++) {
      const tracker = this.eligible[i];
      if (this.canFollow(tracker) && outlived(tracker, lost) && agree(tracker.line, line)) return tracker;
    }
    return null;
  }

  /** A better source than `active` that is steady and agrees with it. */
  preferredTo(active: Tracker, time: Readonly<StepTime>): Tracker | null {
    for (let i = 0; this.returnsByItself && this.eligible[i] !== active; i++) {
      const tracker = this.eligible[i];
      const steady = time.inputS - tracker.unbrokenSinceS > TUNING.returnAfterS;
      if (this.canFollow(tracker) && steady && agree(tracker.line, active.line)) return tracker;
    }
    return null;
  }

  /** A stopped source that has named its place since the box last heard any. */
  newlyStopped(lost: Readonly<{ heardS: number }>): Tracker | null {
    for (let i = 0; i < this.eligible.length; i++) {
      const tracker = this.eligible[i];
      if (tracker.state === 'stopped' && tracker.heardS > lost.heardS) return tracker;
    }
    return null;
  }
}

function outlived(tracker: Tracker, lost: Readonly<{ heardS: number }>): boolean {
  return (tracker.heardS - lost.heardS) * Math.abs(tracker.line.framesPerSecond) > 1.5;
}
