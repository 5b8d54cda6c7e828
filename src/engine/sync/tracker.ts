import type { InputState } from '../status.js';
import { shortestDistance } from '../timecode/label.js';
import type { Rate } from '../timecode/rate.js';
import type { AcceptWindow } from './accept-window.js';
import type { EventKind, EventSink } from './events.js';
import { FaultLog } from './fault-log.js';
import { INPUT_NAMES, kindOf, type SourceKind } from './inputs.js';
import type { Observation } from './observation.js';
import { countsAlike } from './rates.js';
import { Run } from './run.js';
import type { StepTime } from './step-time.js';
import { emptyTimeline, positionAt, type Timeline } from './timeline.js';
import { type SourceTuning, TUNING } from './tuning.js';

const NEVER = Number.NEGATIVE_INFINITY;

/** One input's observations, turned into where that source is and what is wrong with it. It steers nothing. */
export class Tracker {
  state: InputState = 'absent';
  /** The source's position. Its epoch changes with each new run and each stop. */
  readonly line: Timeline = emptyTimeline();
  readonly faults: FaultLog;
  readonly kind: SourceKind;
  run: Run;
  /** The last observation that was believed, and the first since the last break. */
  heardS = NEVER;
  unbrokenSinceS = 0;
  /** The box's own overrun hid the source until then, which is no fault of the source. */
  deafUntilS = NEVER;
  /** The rate that the settings state for sources. */
  toldRate: Rate | null = null;

  private readonly tuning: SourceTuning;
  /** Observations that do not fit the run, and may be the start of a new one. */
  private candidate: Run;
  private glimpsedS = NEVER;
  private askedAgain = false;
  private outsideCount = 0;
  /** Times that the source has named `namedFrame` without moving. */
  private namedCount = 0;
  private namedFrame = 0;
  private namedS = 0;

  constructor(
    readonly input: number,
    private readonly window: AcceptWindow,
    onEvent: EventSink,
  ) {
    this.kind = kindOf(INPUT_NAMES[input]);
    this.tuning = INPUT_NAMES[input] === 'mtc-rtp' ? TUNING.rtpMidi : TUNING[this.kind];
    this.faults = new FaultLog(input, onEvent);
    this.run = new Run(this.tuning);
    this.candidate = new Run(this.tuning);
  }

  /** Whether its newest observation did not fit its run, so that it may be about to prove a jump. */
  get isInDoubt(): boolean {
    return this.candidate.count > 0;
  }

  observe(observation: Readonly<Observation>): void {
    const { kind } = observation;
    this.faults.event.atS = observation.atS;
    if (kind === 'mmc-play') return;
    if (kind === 'mmc-stop') {
      this.namedFrame = Math.floor(positionAt(this.line, observation.atS));
      this.namedS = observation.atS;
      if (this.state === 'running') this.park('parked');
    } else if (!this.window.holds(observation)) this.observeOutside(observation);
    else if (kind === 'running') this.observeRunning(observation);
    else this.observeNamed(observation);
  }

  /** Timecode is arriving, but cannot be used yet. */
  glimpse(observation: Readonly<Observation>): void {
    this.glimpsedS = observation.atS;
    if (this.state === 'absent') this.state = 'acquiring';
  }

  /** What it has said so far no longer holds. */
  forget(): void {
    this.state = 'absent';
    this.run.count = this.candidate.count = 0;
  }

  /** Notices silence. */
  tick(time: Readonly<StepTime>): void {
    const { state } = this;
    if (state === 'absent' || state === 'stopped') return;
    this.faults.event.atS = time.inputS;
    if (state !== 'running') {
      if (time.inputS - this.glimpsedS > TUNING.lingerS) this.state = 'absent';
      return;
    }
    const stoodFrames = (time.inputS - this.namedS - 4 * this.run.fit.jitterS) * Math.abs(this.line.framesPerSecond);
    if (this.namedCount >= this.tuning.stopConfirmations && stoodFrames > TUNING.standingFrames) {
      this.park('parked');
      return;
    }
    // A source that is about to prove a jump has not gone.
    const patience = this.candidate.count > 1 ? 2 : 1;
    const silentS = time.inputS - Math.max(this.heardS, this.deafUntilS);
    if (silentS > this.run.silenceS / 2) this.line.framesPerSecond = this.run.coastingFps;
    if (silentS <= patience * this.run.silenceS) return;
    this.state = 'absent';
    this.report('dropout', 0);
  }

  private observeOutside(observation: Readonly<Observation>): void {
    this.glimpsedS = observation.atS;
    if (this.state === 'outside' || ++this.outsideCount < this.tuning.confirmations) return;
    this.state = 'outside';
    this.faults.event.frame = observation.frame;
    this.faults.event.rate = observation.rate;
    this.faults.report('outside');
  }

  private observeRunning(observation: Readonly<Observation>): void {
    const { run, candidate } = this;
    this.outsideCount = 0;
    if (run.isContinuedBy(observation)) {
      this.noteWhatWasMissed(observation);
      run.add(observation, this.heardS < this.deafUntilS && observation.atS > this.deafUntilS);
    } else {
      if (candidate.isContinuedBy(observation)) candidate.add(observation);
      else candidate.start(observation);
      this.glimpse(observation);
      if (!candidate.isConfirmed || this.asksAgain(observation)) return;
      this.beginNewRun(observation);
    }
    this.candidate.count = this.namedCount = 0;
    this.askedAgain = false;
    this.followRun(observation);
  }

  /** A ragged candidate must prove itself a second time. Some senders are always ragged, so not a third. */
  private asksAgain(observation: Readonly<Observation>): boolean {
    this.askedAgain = !this.askedAgain && this.candidate.isRagged;
    if (this.askedAgain) this.candidate.start(observation);
    return this.askedAgain;
  }

  private noteWhatWasMissed(observation: Readonly<Observation>): void {
    const { stepFrames, measuresSpeed } = this.tuning;
    const frames = Math.abs(shortestDistance(observation.frame - this.run.last.frame, this.run.rate));
    if (this.state !== 'running') this.report('recovery', observation.atS - this.heardS);
    else if (this.candidate.count > 0) this.report('stray', 0);
    else if (measuresSpeed && stepFrames > 0 && frames > 1.5 * stepFrames && this.heardS > this.deafUntilS)
      this.report('dropout', 0);
    else return;
    this.unbrokenSinceS = observation.atS;
  }

  private beginNewRun(observation: Readonly<Observation>): void {
    const { run: old, candidate: next } = this;
    const recent = old.count > 0 && observation.atS - this.heardS < TUNING.newSourceGapS;
    if (recent && !countsAlike(old.rate, next.rate)) {
      this.faults.event.frame = observation.frame;
      this.faults.event.rate = next.rate;
      this.faults.report('rate');
    } else if (recent && old.last.framesPerSecond * observation.framesPerSecond < 0) {
      this.report('reverse', observation.framesPerSecond);
    } else if (recent) {
      this.report('jump', shortestDistance(observation.frame - positionAt(this.line, observation.atS), next.rate));
    }
    // A jump does not change the machine, and MTC takes a second or two to show its rate again.
    if (recent && countsAlike(old.rate, next.rate) && !this.tuning.measuresSpeed) {
      next.rate = old.rate;
      next.rateSettled = next.rateIsAssumed = old.rateSettled;
    }
    this.run = next;
    this.candidate = old;
    this.line.epoch++;
    this.unbrokenSinceS = observation.atS;
  }

  private followRun(observation: Readonly<Observation>): void {
    const { line, run } = this;
    run.settleRate(this.tuning.stepFrames === 0 ? observation.rate : this.toldRate);
    this.state = 'running';
    this.heardS = observation.atS;
    line.motion = 'running';
    line.rate = run.rate;
    line.frame = run.fit.frame;
    line.atS = run.fit.atS;
    line.framesPerSecond = run.fit.framesPerSecond;
    line.userBits = observation.userBits;
    line.flags = observation.flags;
  }

  private observeNamed(observation: Readonly<Observation>): void {
    const { line } = this;
    this.namedCount = observation.frame === this.namedFrame ? Math.min(this.namedCount + 1, 9) : 1;
    this.namedFrame = observation.frame;
    this.namedS = observation.atS;
    const running = this.state === 'running';
    if (running && this.namedCount === 1 && this.tuning.stopConfirmations > 1) this.report('repeat', 0);
    if (this.namedCount < this.tuning.stopConfirmations && observation.kind !== 'mmc-locate') return;

    const alike = line.motion !== 'absent' && countsAlike(line.rate, observation.rate);
    const distance = Math.abs(shortestDistance(observation.frame - positionAt(line, observation.atS), line.rate));
    const mayRunOn = this.kind === 'mtc' && observation.kind === 'located' && this.namedCount === 1;
    if (running && mayRunOn && alike && distance <= TUNING.runningFullFrameFrames) return;
    const motion = observation.kind === 'held' ? 'held' : 'parked';
    if (this.state === 'stopped' && alike && distance === 0 && line.motion === motion) return;
    if (!alike || this.tuning.stepFrames === 0) line.rate = observation.rate;
    if (this.toldRate && countsAlike(this.toldRate, line.rate)) line.rate = this.toldRate;
    line.userBits = observation.userBits;
    line.flags = observation.flags;
    this.park(motion);
  }

  private park(motion: 'parked' | 'held'): void {
    const { line } = this;
    this.state = 'stopped';
    this.run.count = this.candidate.count = 0;
    this.heardS = line.atS = this.namedS;
    line.motion = motion;
    line.frame = this.namedFrame;
    line.framesPerSecond = 0;
    line.epoch++;
  }

  /** Logs a fault at the last frame that was believed. */
  private report(kind: EventKind, amount: number): void {
    const { event } = this.faults;
    event.frame = this.run.last.frame;
    event.rate = this.run.rate;
    event.amount = amount;
    this.faults.report(kind);
  }
}
