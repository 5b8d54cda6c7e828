import { GROUP_FLAGS_MASK, type Timeline } from '../sync/timeline.js';
import type { TimedSender, WireMoment } from '../wire/timed-sender.js';
import { USER_BITS_BYTES, writeUserBits } from './mtc-messages.js';

/** User bits that change in every frame would otherwise fill the wire. */
const MIN_INTERVAL_S = 0.25;

/** Sends MTC's user bits when they change, and again with each start or jump unless they are all zero. */
export class UserBitsSender implements TimedSender {
  dueS = Number.POSITIVE_INFINITY;
  length = 0;
  readonly bytes = new Uint8Array(USER_BITS_BYTES);
  private userBits = 0;
  private flags = 0;
  private epoch = -1;
  private plannedAtS = 0;
  private earliestS = Number.NEGATIVE_INFINITY;

  constructor(private readonly line: Readonly<Timeline>) {}

  plan(moment: Readonly<WireMoment>): void {
    const { line } = this;
    const changed = line.userBits !== this.userBits || (line.flags & GROUP_FLAGS_MASK) !== this.flags;
    const owed = line.motion !== 'absent' && (changed || (line.epoch !== this.epoch && line.userBits !== 0));
    this.dueS = owed ? Math.max(this.earliestS, line.sinceS) : Number.POSITIVE_INFINITY;
    this.plannedAtS = moment.nowS;
    if (owed) this.length = writeUserBits(this.bytes, line.userBits, line.flags);
  }

  sent(): void {
    this.userBits = this.line.userBits;
    this.flags = this.line.flags & GROUP_FLAGS_MASK;
    this.epoch = this.line.epoch;
    this.earliestS = this.plannedAtS + MIN_INTERVAL_S;
  }
}
