import { wireRateOf } from '../sync/rates.js';
import { copyTimeline, emptyTimeline, type Timeline } from '../sync/timeline.js';
import type { WireMoment } from './timed-sender.js';

/** A larger change of delay than this is a jump for the output; a smaller one is a nudge. */
const NUDGE_S = 0.01;

/**
 * The timeline as one output sees it: delayed or advanced, absent while muted, and at a rate that its wire can carry.
 * A running output keeps its old line until a jump or a stop is due, so that these are delayed too.
 */
export class OutputTap {
  readonly line: Timeline = emptyTimeline();
  /** When the line will next change by itself; a sender should wake by then. */
  changeDueS = Number.POSITIVE_INFINITY;

  private readonly coming: Timeline = emptyTimeline();
  private sourceEpoch = -1;
  private delayS = 0;
  private muted = false;

  /**
   * @param noticeS How long before a jump or a stop the output must learn of it.
   * @param halvesHighRates Whether rates above 30 fps are sent as pairs of frames.
   */
  constructor(
    private readonly noticeS: number,
    public halvesHighRates = true,
  ) {}

  configure(delayMs: number, muted: boolean): void {
    const delayS = delayMs / 1000;
    if (muted !== this.muted || Math.abs(delayS - this.delayS) > NUDGE_S) this.restart();
    this.delayS = delayS;
    this.muted = muted;
  }

  /** Begins a new epoch at the next update. */
  restart(): void {
    this.sourceEpoch = -1;
    this.changeDueS = Number.POSITIVE_INFINITY;
  }

  update(moment: Readonly<WireMoment>): void {
    const { timeline } = moment;
    const atOnce = this.sourceEpoch < 0 || this.line.motion !== 'running';
    if (timeline.epoch !== this.sourceEpoch && this.changeDueS === Number.POSITIVE_INFINITY) {
      this.sourceEpoch = timeline.epoch;
      this.translate(timeline, this.coming);
      this.coming.epoch++;
      this.changeDueS = atOnce ? moment.nowS : this.coming.sinceS - this.noticeS;
    }
    if (moment.nowS >= this.changeDueS) {
      copyTimeline(this.coming, this.line);
      this.changeDueS = Number.POSITIVE_INFINITY;
    }
    if (timeline.epoch === this.sourceEpoch && this.line.epoch === this.coming.epoch)
      this.translate(timeline, this.line);
  }

  private translate(timeline: Readonly<Timeline>, into: Timeline): void {
    const { epoch } = into;
    copyTimeline(timeline, into);
    into.epoch = epoch;
    into.atS += this.delayS;
    into.sinceS += this.delayS;
    if (this.muted) into.motion = 'absent';
    if (!this.halvesHighRates || timeline.rate.base <= 30) return;
    into.rate = wireRateOf(timeline.rate);
    into.frame /= 2;
    into.framesPerSecond /= 2;
  }
}
