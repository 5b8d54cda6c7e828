import {
  emptyTimeline,
  packTimeline,
  TIMELINE_SLOTS,
  type Timeline,
  unpackTimeline,
} from '../../engine/sync/timeline.js';
import { CLOCK_LINE_SLOTS, ClockLine } from './clock-line.js';
import { Latest } from './latest.js';

const LINE_AT = TIMELINE_SLOTS;
const STEPPED_AT = LINE_AT + CLOCK_LINE_SLOTS;
const PLAYED_AT = STEPPED_AT + 1;

export const PULSE_SLOTS = PLAYED_AT + 1;

/** Long enough to restart the audio thread. After that nothing vouches for the timeline, and the outputs stop. */
const STALE_S = 5;

/** What the audio thread publishes after each step of the engine, for the outputs to run on. */
export class Pulse {
  readonly timeline: Timeline = emptyTimeline();
  readonly line = new ClockLine();
  /** The monotonic clock at the engine's last step. */
  steppedS = -Infinity;
  /** The same for the last period that was played with the DAC's queue full of valid samples. */
  playedS = -Infinity;
  private readonly latest: Latest;

  constructor(memory: SharedArrayBuffer) {
    this.latest = new Latest(memory);
    this.refresh();
  }

  isStaleAt(monotonicS: number): boolean {
    return monotonicS - this.steppedS > STALE_S;
  }

  publish(timeline: Readonly<Timeline>): void {
    const { slots } = this.latest;
    packTimeline(timeline, slots);
    this.line.pack(slots, LINE_AT);
    slots[STEPPED_AT] = this.steppedS;
    slots[PLAYED_AT] = this.playedS;
    this.latest.publish();
  }

  refresh(): void {
    if (!this.latest.refresh()) return;
    const { slots } = this.latest;
    unpackTimeline(slots, this.timeline);
    this.line.unpack(slots, LINE_AT);
    this.steppedS = slots[STEPPED_AT];
    this.playedS = slots[PLAYED_AT];
  }
}
