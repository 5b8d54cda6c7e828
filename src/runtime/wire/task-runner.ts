import type { Settings } from '../../engine/settings/schema.js';
import type { TimedSender, WireMoment } from '../../engine/wire/timed-sender.js';
import type { PartContext } from '../part.js';
import { type PartHost, PartKeeper } from '../part-keeper.js';
import type { Counter } from '../shared/reporter.js';
import type { TaskMessage } from './messages.js';
import type { MidiOutputName, NextTurn, WireContext, WireTask, WireTaskDefinition, WireTurn } from './wire-task.js';

/** A task may spend this much of each window on reading. Then its inputs rest, so a flood starves nothing. */
const READ_WINDOW_S = 0.01;
const READ_BUDGET_S = 0.002;
const NONE: readonly number[] = [];
const NO_BYTES = new Uint8Array(0);

/** What the wire thread gives every task alike. */
export type WireFacilities = Omit<WireContext, keyof PartContext | 'post'>;

/** One task as the loop sees it: whatever the task throws stops that task alone. */
export class TaskRunner implements NextTurn {
  readonly keeper: PartKeeper<WireTask>;
  readonly isPunctual: boolean;
  dueS = Infinity;
  /** What to wait on for it just now. */
  descriptors = NONE;
  private settings: Settings | null = null;
  private readonly kept = new Map<string, unknown>();
  private readonly floodRests: Counter;
  private windowEndS = -Infinity;
  private readingS = 0;

  constructor(
    definition: WireTaskDefinition,
    private readonly host: PartHost,
    facilities: WireFacilities,
  ) {
    const { name } = definition;
    const post = (message: unknown): void => host.reporter.send({ type: 'task', name, message });
    this.keeper = new PartKeeper(
      definition,
      host,
      (context) => definition.start({ ...context, ...facilities, post }),
      (task) => this.bringUpToDate(task),
    );
    this.isPunctual = definition.punctual ?? false;
    this.floodRests = host.reporter.counter('inputFloodRests');
  }

  configure(settings: Settings | null): void {
    this.settings = settings;
    this.keeper.configure(settings);
    if (settings) this.call((task) => task.configure?.(settings));
  }

  receive({ key, message }: TaskMessage): void {
    if (key !== null) this.kept.set(key, message);
    this.call((task) => task.receive?.(message));
  }

  /** For what is rare: the closure allocates. */
  call<Result>(work: (task: WireTask) => Result): Result | undefined {
    try {
      return this.keeper.running ? work(this.keeper.running) : undefined;
    } catch (error) {
      this.keeper.fail(error);
      return undefined;
    }
  }

  turn(turn: Readonly<WireTurn>): void {
    const task = this.keeper.running;
    this.dueS = Infinity;
    this.descriptors = NONE;
    if (!task) return;
    try {
      task.turn?.(turn, this);
      if (turn.monotonicS >= this.windowEndS) this.readingS = 0;
      if (this.readingS < READ_BUDGET_S) this.descriptors = task.descriptors ?? NONE;
      else this.dueS = Math.min(this.dueS, turn.nowS + this.windowEndS - turn.monotonicS);
    } catch (error) {
      this.keeper.fail(error);
    }
  }

  read(turn: Readonly<WireTurn>): void {
    const startS = this.host.clock.nowS();
    if (this.readingS === 0) this.windowEndS = startS + READ_WINDOW_S;
    try {
      this.keeper.running?.read?.(turn);
    } catch (error) {
      this.keeper.fail(error);
    }
    this.readingS += this.host.clock.nowS() - startS;
    if (this.readingS >= READ_BUDGET_S) this.floodRests.add();
  }

  private bringUpToDate(task: WireTask): void {
    if (this.settings) task.configure?.(this.settings);
    for (const message of this.kept.values()) task.receive?.(message);
  }
}

/** A task's messages for one MIDI output. It stays valid while the task stops, fails and starts again. */
export class TaskSender implements TimedSender {
  dueS = Infinity;
  bytes: Uint8Array = NO_BYTES;
  length = 0;
  private task: WireTask | null = null;
  private sender: TimedSender | null = null;

  constructor(
    private readonly keeper: PartKeeper<WireTask>,
    private readonly output: MidiOutputName,
  ) {}

  plan(moment: Readonly<WireMoment>): void {
    this.dueS = Infinity;
    try {
      if (this.task !== this.keeper.running) {
        this.task = this.keeper.running;
        this.sender = this.task?.midiSender?.(this.output) ?? null;
      }
      if (!this.sender) return;
      this.sender.plan(moment);
      this.bytes = this.sender.bytes;
      this.length = this.sender.length;
      this.dueS = this.sender.dueS;
    } catch (error) {
      this.keeper.fail(error);
    }
  }

  sent(): void {
    try {
      this.sender?.sent();
    } catch (error) {
      this.keeper.fail(error);
    }
  }
}
