import { setImmediate as eventLoopTurn } from 'node:timers/promises';
import { systemClock as clock } from '../../drivers/clock/system-clock.js';
import { type Observation, packObservation } from '../../engine/sync/observation.js';
import { Latest } from '../shared/latest.js';
import { Inbox } from '../shared/mailbox.js';
import { MidiHistory } from '../shared/midi-history.js';
import { Pulse } from '../shared/pulse.js';
import type { Counter } from '../shared/reporter.js';
import { Ring } from '../shared/ring.js';
import type { WorkerLink } from '../shared/worker-link.js';
import { InputWatch } from './input-watch.js';
import type { WireMessage, WireSetup } from './messages.js';
import { TaskRunner, TaskSender, type WireFacilities } from './task-runner.js';
import type { WireTaskDefinition, WireTurn } from './wire-task.js';

/** The longest sleep, and the same where no doorbell can end it. */
const IDLE_S = 0.02;
const IDLE_WITHOUT_DOORBELL_S = 0.005;
/** Waking takes a varying time, so for a punctual message the thread wakes this early and spins. */
const SPIN_S = 250e-6;
/** A task that stays overdue must not hold a core at real-time priority. */
const OVERDUE_REST_S = 200e-6;
const CHORE_S = 0.003;
const MAX_PUT_OFF = 20;
const ADVANCING_S = 0.25;

/** The wire thread: gives each task its turns, and sleeps until the next is due or something arrives. */
export class WireLoop {
  private readonly pulse: Pulse;
  private readonly turn: WireTurn;
  private readonly runners: readonly TaskRunner[];
  private readonly inputs: InputWatch;
  private readonly inbox: Inbox<WireMessage>;
  private readonly observations: Ring;
  private readonly droppedObservations: Counter;
  private readonly idleS: number;
  private choresPutOff = 0;
  /** Both on the monotonic clock. */
  private readonly wake = { monotonicS: 0.5, punctualS: 0.5 };

  constructor(
    private readonly link: WorkerLink<WireSetup>,
    definitions: readonly WireTaskDefinition[],
  ) {
    const { memory, simulated, settings, kept } = link.start.setup;
    const { reporter } = link;
    this.pulse = new Pulse(memory.pulse);
    this.turn = { timeline: this.pulse.timeline, nowS: 0.5, monotonicS: 0.5, isAdvancing: false, isPlaying: false };
    this.observations = new Ring(memory.observations);
    this.droppedObservations = reporter.counter('droppedObservations');
    this.idleS = memory.doorbell < 0 ? IDLE_WITHOUT_DOORBELL_S : IDLE_S;
    const facilities = this.facilities(new Latest(memory.snapshot), new MidiHistory(memory.midiHistory));
    this.runners = definitions.map((task) => new TaskRunner(task, { simulated, reporter, clock }, facilities));
    this.inputs = new InputWatch(this.runners, memory.doorbell);
    this.inbox = new Inbox(link.start.inbox, (message) => this.handle(message));
    for (const message of kept) this.handle(message);
    this.handle({ type: 'settings', settings });
  }

  async run(): Promise<void> {
    while (this.link.turn()) {
      this.step();
      if (this.inputs.needsEventLoop || this.isChanging()) await eventLoopTurn();
    }
    for (const runner of this.runners) runner.configure(null);
    await Promise.all(this.runners.map(({ keeper }) => keeper.changing));
  }

  private step(): void {
    this.giveTurns();
    if (this.wake.punctualS - this.turn.monotonicS <= SPIN_S) {
      while (clock.nowS() < this.wake.punctualS);
      this.giveTurns();
    }
    if (this.wake.punctualS - this.turn.monotonicS > CHORE_S || ++this.choresPutOff > MAX_PUT_OFF) this.doChores();
    this.inputs.wait(this.wake);
    this.observeTime();
    this.inputs.read(this.turn);
  }

  /** Messages and restarts take an unknown time, so they wait for a gap between punctual messages. */
  private doChores(): void {
    const { runners, turn, wake } = this;
    this.choresPutOff = 0;
    for (let i = 0; i < runners.length; i++) runners[i].keeper.retryIfDue();
    if (this.inbox.handleNext()) wake.monotonicS = turn.monotonicS;
    else if (this.isChanging()) wake.monotonicS = Math.min(wake.monotonicS, turn.monotonicS + OVERDUE_REST_S);
  }

  private observeTime(): void {
    const { pulse, turn } = this;
    pulse.refresh();
    turn.monotonicS = clock.nowS();
    turn.nowS = pulse.line.engineAt(turn.monotonicS);
    turn.isAdvancing = turn.monotonicS - pulse.steppedS < ADVANCING_S;
    turn.isPlaying = turn.monotonicS - pulse.playedS < ADVANCING_S;
    if (pulse.isStaleAt(turn.monotonicS) && pulse.timeline.motion !== 'absent') {
      pulse.timeline.motion = 'absent';
      pulse.timeline.framesPerSecond = 0;
      pulse.timeline.epoch += 0.5;
    }
  }

  /** Also sets when to wake next. */
  private giveTurns(): void {
    const { turn, wake, runners } = this;
    this.observeTime();
    wake.monotonicS = turn.monotonicS + this.idleS;
    wake.punctualS = Infinity;
    for (let i = 0; i < runners.length; i++) {
      const runner = runners[i];
      runner.turn(turn);
      if (!(runner.dueS < Infinity)) continue;
      const dueS =
        runner.dueS > turn.nowS ? this.pulse.line.monotonicAt(runner.dueS) + 1e-7 : turn.monotonicS + OVERDUE_REST_S;
      const spins = runner.isPunctual && runner.dueS > turn.nowS;
      if (spins) wake.punctualS = Math.min(wake.punctualS, dueS);
      wake.monotonicS = Math.min(wake.monotonicS, spins ? dueS - SPIN_S : dueS);
    }
  }

  private isChanging(): boolean {
    for (let i = 0; i < this.runners.length; i++) if (this.runners[i].keeper.changing) return true;
    return false;
  }

  private handle(message: WireMessage): void {
    for (const runner of this.runners) {
      if (message.type === 'settings') runner.configure(message.settings);
      else if (message.type === 'command') runner.call((task) => task.command?.(message.command));
      else if (message.name === runner.keeper.part.name) runner.receive(message);
    }
  }

  private observe(observation: Readonly<Observation>): void {
    const at = this.observations.claim();
    if (at < 0) {
      this.droppedObservations.add();
      return;
    }
    packObservation(observation, this.observations.slots, at);
    this.observations.commit();
  }

  private facilities(snapshot: Latest, history: MidiHistory): WireFacilities {
    return {
      clock,
      line: this.pulse.line,
      observe: (observation) => this.observe(observation),
      snapshot: () => {
        snapshot.refresh();
        return snapshot.slots;
      },
      monitorMidi: (bytes, length) => history.add(bytes, length),
      midiSenders: (output) => this.runners.map(({ keeper }) => new TaskSender(keeper, output)),
    };
  }
}
