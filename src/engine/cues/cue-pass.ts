import { countsAlike } from '../sync/rates.js';
import { emptyTimeline, positionAt, shownPositionAt } from '../sync/timeline.js';
import { framesPerDay, wrapFrame } from '../timecode/label.js';
import { framesPerSecond, type Rate } from '../timecode/rate.js';
import type { WireMoment } from '../wire/timed-sender.js';
import { carryFrame, FRAME_TOLERANCE } from './labels.js';
import { MessageTimes } from './message-times.js';
import type { MessageTable } from './program.js';

/** A step shorter than this, either way, is jitter or a splice within one pass; a longer one is a locate. */
const SAME_PASS_S = 0.25;

/** Decides which messages a timeline reaches: each once on a forward pass, and none by a locate or in reverse. */
export class CuePass {
  /** The position of the next message, in the timeline's own count; Infinity if there is none. */
  nextFrame = Number.POSITIVE_INFINITY;
  /** How far this pass has come. Messages up to here are spent. NaN before any timecode. */
  private mark = Number.NaN;
  /** The next message's place in `times`, and the start of its day in the timeline's count. */
  private place = 0;
  private dayStart = 0;
  private rewound = false;
  private readonly last = emptyTimeline();
  private readonly times: MessageTimes;

  constructor(table: MessageTable) {
    this.times = new MessageTimes(table, this.last.rate);
  }

  /** Changes to an edited show in mid-pass. What lies behind the pass stays spent. */
  adopt(table: MessageTable): void {
    this.times.use(table, this.times.rate);
    this.seek();
  }

  /** Begins a new pass wherever the timeline is next found. */
  forget(): void {
    this.mark = Number.NaN;
    this.nextFrame = Number.POSITIVE_INFINITY;
  }

  /** Takes account of starts, stops, jumps and reverse play. */
  follow(moment: Readonly<WireMoment>): void {
    const { timeline } = moment;
    const { last } = this;
    if (timeline.motion === 'absent') return;
    if (timeline.rate !== this.times.rate) {
      if (!countsAlike(timeline.rate, this.times.rate)) this.carryMarkTo(timeline.rate);
      this.times.use(this.times.table, timeline.rate);
      this.seek();
    }
    if (timeline.epoch !== last.epoch || Number.isNaN(this.mark) || timeline.framesPerSecond <= 0)
      this.relocate(moment);
    else this.rewound = false;
    last.epoch = timeline.epoch;
    last.frame = timeline.frame;
    last.framesPerSecond = timeline.framesPerSecond;
  }

  /** Whether the timeline, running forward, has come to the next message. If not, the pass moves up to the present. */
  reached(moment: Readonly<WireMoment>): boolean {
    const { timeline, nowS } = moment;
    if (timeline.motion !== 'running' || timeline.framesPerSecond <= 0 || nowS < timeline.sinceS) return false;
    const position = positionAt(timeline, nowS) + FRAME_TOLERANCE;
    if (position >= this.nextFrame) return true;
    this.mark = Math.max(this.mark, position);
    return false;
  }

  /** Spends the next message, and returns its index in the table. */
  take(): number {
    const message = this.times.messageAt(this.place++);
    this.mark = Math.max(this.mark, this.nextFrame);
    this.aim();
    return message;
  }

  peek(): number {
    return this.times.messageAt(this.place);
  }

  /** Cues keep their labels at any rate, so a pass can go on through a change of it. */
  private carryMarkTo(rate: Rate): void {
    const from = this.times.rate;
    if (Number.isNaN(this.mark)) return;
    const frame = Math.floor(this.mark);
    this.mark = carryFrame(wrapFrame(frame, from), from, rate) + ((this.mark - frame) * rate.base) / from.base;
  }

  private relocate({ timeline, nowS }: Readonly<WireMoment>): void {
    const position = shownPositionAt(timeline, nowS);
    // A new epoch may count the days differently.
    const day = framesPerDay(timeline.rate);
    const shift = day * Math.round((position - this.mark) / day);
    const samePass = Math.abs(position - this.mark - shift) < SAME_PASS_S * framesPerSecond(timeline.rate);
    const parked = timeline.framesPerSecond === 0 && this.last.framesPerSecond === 0;
    if (timeline.framesPerSecond < 0 && (this.rewound || !samePass)) {
      this.rewound = true;
      this.mark = position;
    } else if (parked && timeline.frame === this.last.frame && !Number.isNaN(this.mark)) {
      return;
    } else if (!samePass || parked) {
      // A pass begins with its first frame, so that a cue on the frame that play starts from fires.
      this.mark = Math.floor(position) - FRAME_TOLERANCE;
    } else {
      this.mark += shift;
    }
    this.seek();
  }

  private seek(): void {
    const day = framesPerDay(this.times.rate);
    this.dayStart = day * Math.floor(this.mark / day);
    this.place = this.times.firstAfter(this.mark - this.dayStart);
    this.aim();
  }

  private aim(): void {
    const { count, rate } = this.times;
    if (this.place === count) {
      this.place = 0;
      this.dayStart += framesPerDay(rate);
    }
    const known = count > 0 && !Number.isNaN(this.dayStart);
    this.nextFrame = known ? this.dayStart + this.times.frameAt(this.place) : Number.POSITIVE_INFINITY;
  }
}
