import { copyTimeline, emptyTimeline, positionAt } from '../sync/timeline.js';
import { LINK_TIMES } from './limits.js';
import type { LinkMoment } from './moment.js';

/** A start, a stop or a jump is told this many times, this far apart, in case a packet is lost. */
const TELLINGS = 3;
const REPEAT_S = 0.008;
/** A change of speed is told once it has moved the line this far, and like new user bits no more often than this. */
const STRAY_S = 100e-6;
const SPACING_S = 0.02;

/** Says when a timeline has changed in a way that cannot wait for the next regular packet. */
export class News {
  dueS = Infinity;
  /** The line as the others last had it. */
  private readonly told = emptyTimeline();
  private toldS = -Infinity;
  private tellingsLeft = 0;

  /** Call it on every turn. */
  isDue(moment: Readonly<LinkMoment>): boolean {
    const { timeline, nowS } = moment;
    const { told } = this;
    if (timeline.epoch !== told.epoch || timeline.motion !== told.motion) this.tellingsLeft = TELLINGS;
    else if (nowS < this.dueS && !this.hasStrayed(moment)) {
      if (nowS - this.toldS > LINK_TIMES.askS) this.remember(moment);
      return false;
    }
    this.remember(moment);
    this.tellingsLeft = Math.max(0, this.tellingsLeft - 1);
    this.dueS = this.tellingsLeft > 0 ? nowS + REPEAT_S : Infinity;
    return true;
  }

  private hasStrayed({ timeline, nowS }: Readonly<LinkMoment>): boolean {
    const { told } = this;
    if (nowS - this.toldS < SPACING_S) return false;
    const strayFrames = Math.abs(timeline.frame - positionAt(told, timeline.atS));
    return strayFrames > STRAY_S * timeline.rate.base || timeline.userBits !== told.userBits;
  }

  private remember(moment: Readonly<LinkMoment>): void {
    copyTimeline(moment.timeline, this.told);
    this.toldS = moment.nowS;
  }
}
