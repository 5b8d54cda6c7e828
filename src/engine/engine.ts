import type { Command } from './commands.js';
import { LtcInput } from './ltc/input.js';
import { LtcOutput } from './ltc/output.js';
import type { AudioPeriod } from './period.js';
import type { Settings } from './settings/schema.js';
import { frameNearLabel, generatorRateOf } from './settings/timecodes.js';
import { type EngineParts, restoreSnapshot, writeSnapshot } from './snapshot.js';
import { BOX, BOX_AT } from './snapshot-layout.js';
import { AcceptWindow } from './sync/accept-window.js';
import { Conversion } from './sync/conversion.js';
import { Disagreement } from './sync/disagreement.js';
import { type EventSink, emptyEvent } from './sync/events.js';
import { Follower } from './sync/follower.js';
import { Generator } from './sync/generator.js';
import { INPUT_NAMES, inputIndex, NO_INPUT } from './sync/inputs.js';
import type { Observation } from './sync/observation.js';
import { Selector } from './sync/selector.js';
import type { StepTime } from './sync/step-time.js';
import { positionAt, type Timeline } from './sync/timeline.js';
import { Tracker } from './sync/tracker.js';
import { formatPosition } from './timecode/label.js';
import { RATES } from './timecode/rate.js';

/** Without audio, how far ahead of the present the engine works, so that the wire thread learns of a change in time. */
const HORIZON_WITHOUT_AUDIO_S = 0.01;
const MIN_OVERRUN_S = 0.001;
const CLOCK_INPUT = inputIndex('clock');

/** The whole box, less its devices: periods and observations in, and LTC and a timeline out. It reads no clock. */
export class Engine {
  /** What every output sends. It changes in place with each step. */
  readonly timeline: Readonly<Timeline>;

  private readonly time: StepTime = { inputS: 0, horizonS: 0 };
  private readonly window = new AcceptWindow();
  private readonly parts: EngineParts;
  private readonly selector: Selector;
  private readonly ltcOutput: LtcOutput;
  /** Commands wait for the next step, which knows the time. */
  private readonly commands: Command[] = [];
  private hadAudio = false;
  private clockMeaning = '';

  constructor(
    readonly sampleRateHz: number,
    settings: Settings,
    private readonly onEvent: EventSink,
  ) {
    const { time } = this;
    const trackers = INPUT_NAMES.map((_, input) => new Tracker(input, this.window, onEvent));
    this.selector = new Selector(trackers);
    this.parts = {
      time,
      trackers,
      ltcInputs: [new LtcInput(sampleRateHz, 0, trackers[0]), new LtcInput(sampleRateHz, 1, trackers[1])],
      disagreements: trackers.map((tracker) => new Disagreement(tracker)),
      follower: new Follower(this.selector, time, onEvent),
      generator: new Generator(time),
      conversion: new Conversion(time),
      generating: settings.mode === 'generate',
    };
    this.timeline = this.parts.conversion.timeline;
    this.ltcOutput = new LtcOutput(sampleRateHz, this.timeline);
    this.configure(settings);
    if (this.parts.generating && settings['generate.rollOnBoot']) this.command({ command: 'start' });
  }

  /** Going over to generate starts the generator from its start time. */
  configure(settings: Settings): void {
    const { parts } = this;
    const toldRate = settings['source.rate'] === 'auto' ? null : RATES[settings['source.rate']];
    for (const tracker of parts.trackers) tracker.toldRate = toldRate;
    for (const part of [
      this.window,
      this.selector,
      parts.follower,
      parts.generator,
      parts.conversion,
      this.ltcOutput,
    ]) {
      part.configure(settings);
    }
    this.noticeChangeOfClock(settings);
    const generating = settings.mode === 'generate';
    if (generating && !parts.generating) {
      parts.follower.clear();
      this.commands.push({ command: 'stop' }, { command: 'reset' }, { command: 'start' });
    }
    parts.generating = generating;
  }

  command(command: Command): void {
    this.commands.push(command);
  }

  /** Takes what a source other than LTC has seen. */
  observe(observation: Readonly<Observation>): void {
    if (!Number.isFinite(observation.atS + observation.frame + observation.framesPerSecond)) return;
    if (observation.kind === 'running' && observation.framesPerSecond === 0) return;
    if (this.parts.generating && observation.kind.startsWith('mmc')) this.obeyMmc(observation);
    else this.parts.trackers[observation.input].observe(observation);
  }

  /** Reads a period's inputs and fills its output. A jump in its times is an overrun. */
  process(period: Readonly<AudioPeriod>): void {
    const { time } = this;
    const { ltcInputs } = this.parts;
    const lengthS = period.output.length / this.sampleRateHz;
    if (this.hadAudio && period.inputAtS - time.inputS > MIN_OVERRUN_S) this.reportOverrun(period);
    this.hadAudio = true;
    ltcInputs[0].write(period);
    ltcInputs[1].write(period);
    time.inputS = period.inputAtS + lengthS;
    time.horizonS = period.outputAtS + lengthS + this.ltcOutput.lookAheadS;
    this.step();
    this.ltcOutput.render(period);
  }

  /** Steps without audio. Call it at least every 5 ms. */
  advance(nowS: number): void {
    this.hadAudio = false;
    this.parts.ltcInputs[0].peak = this.parts.ltcInputs[1].peak = 0;
    this.time.inputS = nowS;
    this.time.horizonS = nowS + HORIZON_WITHOUT_AUDIO_S;
    this.step();
  }

  /** Puts the state in SNAPSHOT_SLOTS numbers, for `statusOf` on another thread. They begin with the packed timeline. */
  writeSnapshot(slots: Float64Array): void {
    writeSnapshot(this.parts, slots);
  }

  /** Carries on where another engine left off, so that a jam or the generator outlives a restart. */
  resume(slots: Float64Array): void {
    const hadStepped = slots[BOX_AT + BOX.horizonS] !== 0;
    if (!hadStepped) return;
    this.commands.length = 0;
    restoreSnapshot(slots, this.parts);
    if (this.parts.generating && slots[BOX_AT + BOX.generating] === 0) this.command({ command: 'start' });
  }

  /** The time of day at another rate or in another zone is a new source, and a jam to the old one would be wrong. */
  private noticeChangeOfClock(settings: Settings): void {
    const meaning = `${generatorRateOf(settings).name} ${settings['clock.zone']} ${settings['clock.rejam']}`;
    if (meaning === this.clockMeaning) return;
    this.clockMeaning = meaning;
    this.parts.trackers[CLOCK_INPUT].forget();
    if (this.parts.follower.input === CLOCK_INPUT) this.parts.follower.clear();
  }

  private step(): void {
    const { parts, time, commands } = this;
    const { trackers, follower, generator } = parts;
    for (let i = 0; i < trackers.length; i++) trackers[i].tick(time);
    if (commands.length > 0) for (const command of commands.splice(0)) this.obey(command);
    if (parts.generating) this.stepGenerator();
    else follower.step();
    for (let i = 0; i < trackers.length; i++) {
      const isBackup = !parts.generating && i !== follower.input && this.selector.eligible.includes(trackers[i]);
      parts.disagreements[i].check(isBackup ? follower.line : null, time);
    }
    parts.conversion.update(parts.generating ? generator.line : follower.line);
  }

  private stepGenerator(): void {
    const { generator, trackers } = this.parts;
    const clock = trackers[CLOCK_INPUT];
    if (generator.wantsClock && clock.state === 'running') generator.jamTo(clock.line, generator.line.motion);
    generator.step();
  }

  private obey(command: Command): void {
    const { generator, follower, generating } = this.parts;
    switch (command.command) {
      case 'start':
      case 'stop':
      case 'hold':
      case 'reset':
        generator[command.command]();
        break;
      case 'locate':
        generator.locate(frameNearLabel(command.timecode, generator.line.rate));
        break;
      case 'skip':
        generator.skip(command.frames);
        break;
      case 'jam':
      case 'return': {
        const best = this.selector.bestRunning();
        if (!generating) follower.takeBestSource();
        else if (best && command.command === 'jam') generator.jamTo(best.line, 'running');
        break;
      }
    }
  }

  private obeyMmc({ kind, frame, rate }: Readonly<Observation>): void {
    if (kind === 'mmc-locate') this.command({ command: 'locate', timecode: formatPosition(frame, rate) });
    else this.command({ command: kind === 'mmc-play' ? 'start' : 'stop' });
  }

  private reportOverrun(period: Readonly<AudioPeriod>): void {
    const { timeline, time } = this;
    const frame = timeline.motion === 'absent' ? Number.NaN : positionAt(timeline, time.inputS);
    const amount = period.inputAtS - time.inputS;
    this.onEvent({
      ...emptyEvent(),
      kind: 'overrun',
      input: NO_INPUT,
      atS: time.inputS,
      frame,
      rate: timeline.rate,
      amount,
    });
  }
}
