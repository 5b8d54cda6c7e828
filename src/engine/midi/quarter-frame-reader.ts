import type { Observation, ObservationSink } from '../sync/observation.js';
import { shortestDistance, wrapFrame } from '../timecode/label.js';
import { framesPerSecond, type Rate } from '../timecode/rate.js';
import { frameOfTime, rateOfTime } from './mtc-messages.js';
import type { MidiMessage } from './parser.js';

const PIECES = 8;
/** Arrivals that are remembered, so that the two sequences which prove a time also measure its phase. */
const HISTORY = 2 * PIECES;
/** Pieces further apart than this are not one run. It allows for a tenth of play speed. */
const MAX_GAP_S = 0.25;
/** A sender starts this near to the full frame that it sent. */
const LOCATE_SLACK_FRAMES = 6;

/** A position that is carried forward by counting pieces. */
interface Count {
  rate: Rate | null;
  quarters: number;
}

function distanceFrames(count: Readonly<Count>, frame: number, rate: Rate): number {
  if (count.rate !== rate) return Number.POSITIVE_INFINITY;
  return Math.abs(shortestDistance(count.quarters / 4 - frame, rate));
}

/**
 * Turns quarter-frames into an observation each. The position comes from counting them; what they spell changes it
 * only when two whole sequences agree, since a sender that does not latch spells a wrong time at each minute.
 */
export class QuarterFrameReader {
  private readonly believed: Count = { rate: null, quarters: 0 };
  private readonly candidate: Count = { rate: null, quarters: 0 };
  private readonly located: Count = { rate: null, quarters: 0 };
  private readonly arrivalsS = new Float64Array(HISTORY);
  private readonly nibbles = new Uint8Array(PIECES);
  private lastPiece = -1;
  private way = 1;
  /** Pieces in order so far. It wraps within the second half of twice HISTORY, to stay small. */
  private run = 0;
  /** After an odd gap, pieces still to come before a whole sequence can show whether the count held. */
  private doubtfulPieces = 0;

  constructor(
    private readonly observation: Observation,
    private readonly sink: ObservationSink,
  ) {}

  /** Drops a partial sequence, as after lost packets. */
  reset(): void {
    this.run = this.doubtfulPieces = 0;
    this.believed.rate = this.candidate.rate = null;
  }

  /** A full frame came. Some senders repeat it as they run, which changes nothing. */
  locate(frame: number, rate: Rate): void {
    if (distanceFrames(this.believed, frame, rate) > 2) this.reset();
    this.located.rate = rate;
    this.located.quarters = 4 * frame;
  }

  read(message: Readonly<MidiMessage>): void {
    const piece = message.bytes[1] >> 4;
    const step = (piece - this.lastPiece + PIECES) % PIECES;
    const way = step === 1 ? 1 : step === PIECES - 1 ? -1 : 0;
    const paused = message.atS - this.arrivalsS[this.run % HISTORY] > MAX_GAP_S;
    if (paused || way === 0 || (this.run > 1 && way !== this.way)) this.reset();
    else if (this.believed.rate && this.couldHideASequence(message)) this.doubtfulPieces = PIECES + 1;
    if (this.doubtfulPieces > 1) this.doubtfulPieces--;
    this.run = this.run < 2 * HISTORY ? this.run + 1 : HISTORY + 1;
    this.arrivalsS[this.run % HISTORY] = message.atS;
    this.nibbles[piece] = message.bytes[1] & 15;
    this.lastPiece = piece;
    this.way = way;
    this.believed.quarters += way;
    this.candidate.quarters += way;

    const wasRunning = this.believed.rate !== null;
    if (this.run >= PIECES && piece === (way > 0 ? PIECES - 1 : 0)) this.judgeSequence(piece);
    for (let age = wasRunning ? 0 : Math.min(this.run, HISTORY) - 1; age >= 0; age--) this.report(age);
  }

  /** Exactly eight lost pieces leave the rest in order. A sender that always comes in bursts is told by its habit. */
  private couldHideASequence(message: Readonly<MidiMessage>): boolean {
    const { arrivalsS, run } = this;
    const gaps = Math.min(run, HISTORY) - 1;
    let longestS = 0;
    for (let age = 0; age < gaps; age++) {
      longestS = Math.max(longestS, arrivalsS[(run - age) % HISTORY] - arrivalsS[(run - age - 1) % HISTORY]);
    }
    return message.atS - arrivalsS[run % HISTORY] > 4 * longestS;
  }

  private judgeSequence(piece: number): void {
    let time = 0;
    for (let i = 0; i < PIECES; i++) time |= (this.nibbles[i] & (i === PIECES - 1 ? 7 : 15)) << (4 * i);
    const { believed, candidate, located } = this;
    const rate = rateOfTime(time);
    const named = frameOfTime(time);
    const frame = named + piece / 4;
    const afterLocate = believed.rate === null && distanceFrames(located, frame, rate) <= LOCATE_SLACK_FRAMES;
    if (named >= 0 && (afterLocate || distanceFrames(candidate, frame, rate) === 0)) {
      believed.rate = rate;
      believed.quarters = 4 * frame;
    } else if (distanceFrames(believed, candidate.quarters / 4, candidate.rate ?? rate) !== 0) {
      // Two sequences in a row have spelled something else, so counting on would be a guess.
      if (named < 0 || distanceFrames(believed, frame, rate) !== 0) believed.rate = null;
    }
    if (this.doubtfulPieces === 1) {
      if (named < 0 || distanceFrames(believed, frame, rate) !== 0) believed.rate = null;
      this.doubtfulPieces = 0;
    }
    candidate.rate = named < 0 ? null : rate;
    candidate.quarters = 4 * frame;
    located.rate = null;
  }

  private report(age: number): void {
    const { observation, believed } = this;
    if (!believed.rate || this.doubtfulPieces > 0) return;
    observation.kind = 'running';
    observation.rate = believed.rate;
    observation.atS = this.arrivalsS[(this.run - age) % HISTORY];
    observation.frame = wrapFrame((believed.quarters - age * this.way) / 4, believed.rate);
    observation.framesPerSecond = this.way * framesPerSecond(believed.rate);
    this.sink(observation);
  }
}
