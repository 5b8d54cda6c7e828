import type { Settings } from '../settings/schema.js';
import { generatorRateOf, parseDurationS } from '../settings/timecodes.js';
import type { State } from '../status.js';
import { type EventKind, type EventSink, emptyEvent } from './events.js';
import { NO_INPUT } from './inputs.js';
import { PlaySpeed } from './play-speed.js';
import { countsAlike } from './rates.js';
import type { Selector } from './selector.js';
import { Steering } from './steering.js';
import type { StepTime } from './step-time.js';
import type { Timeline } from './timeline.js';
import type { Tracker } from './tracker.js';
import { TUNING } from './tuning.js';

/** Chase and jam: which source the line follows, and what it does when there is none. */
export class Follower {
  state: State = 'waiting';
  /** Whether it is stopped because freewheel ran out. */
  lost = false;
  /** The input that is followed, or was last. */
  input = NO_INPUT;
  /** When that input was last heard. */
  heardS = Number.NEGATIVE_INFINITY;
  freewheelS = 0;
  readonly steering = new Steering();
  readonly line: Timeline = this.steering.line;

  private active: Tracker | null = null;
  private activeEpoch = -1;
  /** The operator has asked for a source, so the next that runs is taken whether it agrees or not. */
  private takesNext = false;
  /** The engine was down, so its source is not missed until there has been time to hear it. */
  private wasDeaf = false;
  private jams = false;
  private jamsOnce = false;
  /** In "jam once": until when the source is still measured. Infinity until there has been one. */
  private learnUntilS = Number.POSITIVE_INFINITY;
  private readonly playSpeed = new PlaySpeed();
  private readonly event = emptyEvent();

  constructor(
    private readonly selector: Selector,
    private readonly time: Readonly<StepTime>,
    private readonly onEvent: EventSink,
  ) {}

  configure(settings: Settings): void {
    const jamsOnce = settings.mode === 'jam' && settings['jam.mode'] === 'once';
    if (jamsOnce !== this.jamsOnce) this.learnUntilS = Number.POSITIVE_INFINITY;
    // Going from jam to chase with no source starts the freewheel, and does not end it.
    if (this.state === 'jammed' && settings.mode === 'chase') this.heardS = this.time.inputS;
    this.jams = settings.mode === 'jam';
    this.jamsOnce = jamsOnce;
    this.freewheelS = parseDurationS(settings.freewheel, generatorRateOf(settings));
    this.dropWhatSettingsRuleOut();
  }

  /** Takes the best running source at once, whether it agrees or not; if there is none, the next that comes. */
  takeBestSource(): void {
    const best = this.selector.bestRunning();
    this.learnUntilS = Number.POSITIVE_INFINITY;
    this.takesNext = !best;
    if (best) this.take(best, 'lock');
    else if (this.active && !this.selector.eligible.includes(this.active)) this.active = null;
  }

  clear(): void {
    this.steering.clear(this.time);
    this.state = 'waiting';
    this.active = null;
    this.input = NO_INPUT;
    this.lost = false;
    this.heardS = Number.NEGATIVE_INFINITY;
    this.learnUntilS = Number.POSITIVE_INFINITY;
  }

  /** Carries on with a line that has been put in place after a restart, as if `source` had dropped out. */
  resume(source: Tracker | null): void {
    this.active = source;
    this.activeEpoch = source?.line.epoch ?? -1;
    this.wasDeaf = this.state === 'locked';
    if (this.jamsOnce && this.line.motion === 'running') this.learnUntilS = Number.NEGATIVE_INFINITY;
    this.dropWhatSettingsRuleOut();
  }

  step(): void {
    const { selector, time } = this;
    if (this.wasDeaf) this.heardS = time.inputS;
    this.wasDeaf = false;
    if (this.learnUntilS === Number.POSITIVE_INFINITY) this.chooseSource();
    const { active } = this;
    const learning = time.inputS < this.learnUntilS && active?.line.epoch === this.activeEpoch;
    if (active && selector.canFollow(active) && (learning || this.learnUntilS === Number.POSITIVE_INFINITY)) {
      this.followRunning(active);
    } else if (active?.state === 'stopped' && !(this.jams && this.line.motion === 'running')) {
      this.followStopped(active);
    } else if (this.line.motion === 'running') {
      this.coast();
    }
  }

  private dropWhatSettingsRuleOut(): void {
    const { active, selector } = this;
    if (selector.needsSettledRate && this.line.motion === 'running' && !this.steering.rateSettled) this.clear();
    else if (active && !selector.eligible.includes(active)) this.takeBestSource();
  }

  private chooseSource(): void {
    const { active, selector, time, line } = this;
    if (active && selector.canFollow(active)) {
      this.take(selector.preferredTo(active, time), 'return');
    } else if (line.motion !== 'running') {
      this.take(selector.firstChoice(time, this) ?? selector.newlyStopped(this), 'lock');
    } else if (this.takesNext) {
      this.take(selector.bestRunning(), 'lock');
    } else {
      this.take(selector.agreeingBackup(line, this) ?? this.lastResort(), 'failover');
    }
  }

  /** Once freewheel has run out, a source that disagrees will do. A jam can wait for one that is in mid-jump. */
  private lastResort(): Tracker | null {
    const best = this.time.inputS - this.heardS > this.freewheelS ? this.selector.bestRunning() : null;
    return this.jams && best?.isInDoubt ? null : best;
  }

  private take(tracker: Tracker | null, reason: EventKind): void {
    if (!tracker || (tracker === this.active && this.state === 'locked')) return;
    if (tracker.input !== this.input) this.playSpeed.measureAnew();
    const isNews = tracker.input !== this.input && this.line.motion === 'running';
    this.active = tracker;
    this.activeEpoch = -1;
    this.input = tracker.input;
    if (isNews) this.report(reason, tracker.line);
  }

  private followRunning(source: Tracker): void {
    if (this.line.motion !== 'running') this.report('lock', source.line);
    if (this.jamsOnce) this.learnUntilS = Math.min(this.learnUntilS, this.time.inputS + TUNING.jamLearnS);
    this.steering.follow(source, this.time);
    this.state = 'locked';
    this.lost = this.takesNext = false;
    this.activeEpoch = source.line.epoch;
    this.heardS = source.heardS;
    this.playSpeed.measure(source.run);
  }

  private followStopped(source: Tracker): void {
    if (source.line.epoch === this.activeEpoch) return;
    if (this.line.motion === 'running') this.report('stop', source.line);
    this.steering.jumpTo(source.line, this.time);
    this.state = 'stopped';
    this.lost = false;
    this.activeEpoch = source.line.epoch;
    this.heardS = source.heardS;
  }

  private coast(): void {
    const { line, time, active } = this;
    const state = this.jams ? 'jammed' : 'freewheel';
    if (this.state !== state) {
      this.steering.advance(time);
      if (this.state === 'locked' && active?.line.epoch === this.activeEpoch)
        line.framesPerSecond = active.run.coastingFps;
      // MTC at a new rate first looks like the old one at another speed, which must not be run on with.
      const hasChangedRate = active?.state === 'running' && !countsAlike(active.line.rate, line.rate);
      if (this.jams || hasChangedRate) this.playSpeed.applyTo(line);
      if (this.jams) this.report('jam', line);
      this.state = state;
    }
    if (this.jams || time.inputS - this.heardS <= this.freewheelS) return;
    this.steering.stop(time);
    this.state = 'stopped';
    this.lost = true;
    this.report('loss', line);
  }

  private report(kind: EventKind, where: Readonly<Timeline>): void {
    const { event } = this;
    event.kind = kind;
    event.atS = this.time.inputS;
    event.input = this.input;
    event.frame = where.frame;
    event.rate = where.rate;
    this.onEvent(event);
  }
}
