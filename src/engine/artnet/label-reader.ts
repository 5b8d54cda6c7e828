import { inputIndex } from '../sync/inputs.js';
import { emptyObservation, type ObservationSink } from '../sync/observation.js';
import { shortestDistance, wrapFrame } from '../timecode/label.js';
import { framesPerSecond, RATES, type Rate } from '../timecode/rate.js';
import { BeatFilter } from './beat-filter.js';

/** A running sender may name a frame for this long: at half speed, or at a DMX rate through a jittery network. */
const STANDS_AFTER_FRAMES = 2.5;
/** A longer step is a jump, and says nothing of the direction. */
const MAX_STEP_FRAMES = 15;
/** How far behind the newest label a packet can be, and for how long, when it is only late. */
const LATE_FRAMES = 4;
const LATE_S = 0.2;
/** How much earlier or later than its label says a packet may come after a skip. A slow sender is under a frame late. */
const MAX_EARLINESS_FRAMES = 1.5;
const MAX_LATENESS_FRAMES = 1;
/** A sender is slow if its packets are on average this far apart, which it is taken to be until they show otherwise. */
const SLOW_SPACING_FRAMES = 1.1;
const FIRST_SPACING_FRAMES = 1.25;
const SPACING_SHARE = 1 / 16;
/** A label that comes again this soon was copied by the network, and not repeated by its sender. */
const COPY_FRAMES = 0.25;

export interface NamedFrame {
  frame: number;
  rate: Rate;
  atS: number;
}

/** `repeated` and `reordered` packets add nothing. */
export type LabelUse = 'used' | 'repeated' | 'reordered';

/** Art-Net has no word for run, stop or reverse. This reads them from one sender's labels, as they arrive. */
export class LabelReader {
  private readonly observation = emptyObservation(inputIndex('artnet'));
  private readonly skipped: NamedFrame = { frame: 0, rate: RATES[25], atS: 0.5 };
  private readonly move = { frame: 0, frames: 0, rate: RATES[25] as Rate, followsRepeat: false, atS: 0.5 };
  private readonly beat = new BeatFilter();
  /** The label before, and when it was first named. */
  private rate: Rate | null = null;
  private frame = 0;
  private sinceS = 0;
  private wasRepeated = false;
  private way = 0;
  private lastStep = 0;
  /** Between packets that name neighbouring frames, so loss does not lengthen it. */
  private spacingFrames = FIRST_SPACING_FRAMES;
  /** The last label that was passed on. */
  private toldFrame = 0;
  private toldS = Number.NEGATIVE_INFINITY;

  constructor(private readonly sink: ObservationSink) {}

  /** Another sender begins. */
  reset(): void {
    this.rate = null;
    this.spacingFrames = FIRST_SPACING_FRAMES;
  }

  read(named: Readonly<NamedFrame>): LabelUse {
    const step = named.rate === this.rate ? shortestDistance(named.frame - this.frame, named.rate) : Number.NaN;
    if (step === 0) return this.readRepeat(named);
    this.rate = named.rate;
    this.frame = named.frame;
    this.sinceS = named.atS;
    this.move.followsRepeat = this.wasRepeated;
    this.wasRepeated = false;
    if (Math.abs(step) <= MAX_STEP_FRAMES) return this.readStep(named, step);
    this.way = this.lastStep = 0;
    return 'used';
  }

  private readRepeat(named: Readonly<NamedFrame>): LabelUse {
    const perSecond = framesPerSecond(named.rate);
    const namedForFrames = (named.atS - this.sinceS) * perSecond;
    if (namedForFrames > COPY_FRAMES) this.wasRepeated = true;
    const stands = namedForFrames > STANDS_AFTER_FRAMES;
    if (!stands || (named.atS - this.toldS) * perSecond < 0.5) return 'repeated';
    const hasJustStopped = this.observation.kind !== 'located' || this.toldFrame !== named.frame;
    this.way = this.lastStep = 0;
    this.observation.kind = 'located';
    // It has been named twice by now, which is what proves a stop.
    if (hasJustStopped) this.tell(named);
    this.tell(named);
    return 'used';
  }

  private readStep(named: Readonly<NamedFrame>, step: number): LabelUse {
    const { move } = this;
    // One step back is a packet that was overtaken; two are a change of direction.
    if (this.way === 0 || step * this.lastStep > 0) this.way = Math.sign(step);
    this.lastStep = step;
    const behind = this.way * shortestDistance(this.toldFrame - named.frame, named.rate);
    const isSameRun = this.observation.framesPerSecond * this.way > 0 && named.atS - this.toldS < LATE_S;
    if (step * this.way < 0 || (isSameRun && behind >= 0 && behind < LATE_FRAMES)) return 'reordered';
    this.observation.kind = 'running';
    const continues = isSameRun && behind < 0 && behind >= -MAX_STEP_FRAMES;
    if (!continues) this.beat.reset();
    move.frames = continues ? -behind : 1;
    move.frame = named.frame;
    move.rate = named.rate;
    move.atS = named.atS;
    this.beat.date(move);
    if (continues && move.frames === 1) this.noteSpacing(move);
    if (move.frames > 1 && this.spacingFrames > SLOW_SPACING_FRAMES) this.fillIn(move, move.frames);
    this.tell(move);
    return 'used';
  }

  private noteSpacing(named: Readonly<NamedFrame>): void {
    const frames = (named.atS - this.toldS) * framesPerSecond(named.rate);
    this.spacingFrames += SPACING_SHARE * (frames - this.spacingFrames);
  }

  /**
   * A sender that is slower than its frames skips some, and names the rest up to a frame late. Unless the clock says
   * that it jumped, the skipped frames are put back, so that the lateness counts as jitter. Those that the network lost
   * are not, since one late packet would then look like several.
   */
  private fillIn(named: Readonly<NamedFrame>, frames: number): void {
    const { skipped } = this;
    const stepS = (named.atS - this.toldS) / frames;
    const lateFrames = frames * (stepS * framesPerSecond(named.rate) - 1);
    if (lateFrames < -MAX_EARLINESS_FRAMES || lateFrames > MAX_LATENESS_FRAMES) return;
    skipped.rate = named.rate;
    for (let i = 1; i < frames; i++) {
      skipped.frame = this.toldFrame + this.way;
      skipped.atS = this.toldS + stepS;
      this.tell(skipped);
    }
  }

  /** In reverse a frame is entered at its end. */
  private tell(named: Readonly<NamedFrame>): void {
    const { observation, way } = this;
    this.toldFrame = named.frame;
    this.toldS = observation.atS = named.atS;
    observation.rate = named.rate;
    observation.frame = wrapFrame(named.frame + (way < 0 ? 1 : 0), named.rate);
    observation.framesPerSecond = way * framesPerSecond(named.rate);
    this.sink(observation);
  }
}
