import { positionAt, shownPositionAt, type Timeline, timeOfPosition } from '../sync/timeline.js';
import type { TimedSender, WireMoment } from '../wire/timed-sender.js';
import { DIN_BYTE_S, FULL_FRAME_BYTES, packTime, writeFullFrame, writeQuarterFrame } from './mtc-messages.js';

const PIECES = 8;
/** How long before a jump the sender must know of it, to get the full frame out ahead of the first quarter-frame. */
export const MTC_NOTICE_S: number = (FULL_FRAME_BYTES + 2) * DIN_BYTE_S;
/** Quarter-frames that are later than this are dropped for a full frame, and not sent in a burst. */
const MAX_LATE_FRAMES = 2;

/** A full frame on each start, stop and jump, then quarter-frames in whole sequences that name even frames. */
export class MtcSender implements TimedSender {
  dueS = Number.POSITIVE_INFINITY;
  length = 0;
  readonly bytes = new Uint8Array(FULL_FRAME_BYTES);
  private epoch = -1;
  private owesFullFrame = false;
  /** The next quarter-frame's position, in quarters of a frame. */
  private quarter = 0;
  private way = 1;
  /** What the sequence under way spells. */
  private time = 0;
  private closesSequence = false;
  private announcedFrame = 0;

  constructor(private readonly line: Readonly<Timeline>) {}

  plan(moment: Readonly<WireMoment>): void {
    const { line } = this;
    const running = line.motion === 'running' && line.framesPerSecond !== 0;
    const lateFrames = this.way * (positionAt(line, moment.nowS) - this.quarter / 4);
    const turned = this.way * line.framesPerSecond < 0;
    const piece = this.quarter & (PIECES - 1);
    const firstPiece = this.way > 0 ? 0 : PIECES - 1;
    // One way's last piece is the other's first, so a sequence left one short would be finished with another time's.
    const mayTurn = turned || (!running && line.epoch !== this.epoch);
    this.closesSequence = mayTurn && piece === PIECES - 1 - firstPiece;
    if (line.epoch !== this.epoch || turned || (running && lateFrames > MAX_LATE_FRAMES)) this.owesFullFrame = true;
    this.epoch = line.epoch;
    if (line.motion === 'absent') this.quarter += firstPiece - piece;
    if (line.motion === 'absent' || !(running || this.owesFullFrame)) {
      this.dueS = Number.POSITIVE_INFINITY;
    } else if (this.owesFullFrame && !this.closesSequence) {
      this.planFullFrame(moment);
    } else {
      if (piece === firstPiece) this.time = packTime((this.quarter - piece) / 4, line.rate);
      this.length = writeQuarterFrame(this.bytes, this.time, piece);
      this.dueS = this.closesSequence ? moment.nowS : timeOfPosition(line, this.quarter / 4);
    }
  }

  sent(): void {
    if (this.owesFullFrame && !this.closesSequence) this.beginSequences();
    else this.quarter += this.way;
  }

  private planFullFrame(moment: Readonly<WireMoment>): void {
    const { line } = this;
    this.dueS = line.sinceS - MTC_NOTICE_S;
    this.announcedFrame = shownPositionAt(line, moment.nowS + FULL_FRAME_BYTES * DIN_BYTE_S);
    this.length = writeFullFrame(this.bytes, packTime(Math.floor(this.announcedFrame), line.rate));
  }

  /** Forward a sequence opens with piece 0, and in reverse with piece 7. */
  private beginSequences(): void {
    const position = this.announcedFrame;
    this.owesFullFrame = false;
    this.way = this.line.framesPerSecond < 0 ? -1 : 1;
    const sequence = this.way > 0 ? Math.ceil(position / 2 - 1e-5) : Math.floor((4 * position + 1) / PIECES);
    this.quarter = PIECES * sequence - (this.way > 0 ? 0 : 1);
  }
}
