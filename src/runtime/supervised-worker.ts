import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { messageOf } from '../engine/errors.js';
import { atMost } from './at-most.js';
import { Outbox } from './shared/mailbox.js';
import type { SharedMemory } from './shared/memory.js';
import type { Report, Reporter } from './shared/reporter.js';
import { STOP, TURNS, type WorkerStart } from './shared/worker-link.js';

const CHECK_MS = 250;
// Checks are counted instead of time, so that a main thread that was itself held up blames nobody.
const STALL_CHECKS = 6;
const START_CHECKS = 80;
const HEALTHY_CHECKS = 40;
const END_WAIT_MS = 1000;
const MAX_BACK_OFF_MS = 4000;
// A small young generation keeps both the memory and the longest collection small.
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 3, maxOldGenerationSizeMb: 128 };

/** What the box gives the holder of each real-time thread. */
export interface ThreadHost {
  readonly memory: SharedMemory;
  readonly simulated: boolean;
  readonly reporter: Reporter;
  onReport(thread: string, report: Report): void;
}

export interface WorkerPlan<Setup> {
  readonly name: string;
  readonly entry: URL;
  /** What a new worker starts from. `failures` counts those that failed in quick succession before it. */
  setup(failures: number): Setup;
  onReport(report: Report): void;
  /** After each message, for a worker that sleeps. */
  wake?(): void;
}

interface Life<Message> {
  readonly worker: Worker;
  readonly outbox: Outbox<Message>;
  readonly vitals: Int32Array;
  readonly ended: Promise<unknown>;
  turns: number;
  checks: number;
  idleChecks: number;
}

/** A real-time thread that is started anew if it crashes or stalls. */
export class SupervisedWorker<Setup, Message> {
  private life: Life<Message> | null = null;
  private failures = 0;
  private isStopped = false;
  private restarting: Promise<void> | null = null;
  private readonly checker = setInterval(() => this.check(), CHECK_MS);
  private readonly stopping = new AbortController();

  constructor(
    private readonly plan: WorkerPlan<Setup>,
    private readonly reporter: Reporter,
  ) {
    reporter.counter('workerRestarts');
    this.spawn();
  }

  /** Returns false if there is no worker just now. State must therefore also be in the plan's `setup`. */
  send(message: Message): boolean {
    this.life?.outbox.send(message);
    this.plan.wake?.();
    return this.life !== null;
  }

  /** Resolves once the worker has handled all that was sent so far, or has ended. */
  async delivered(): Promise<void> {
    const { life } = this;
    const sent = life?.outbox.sent ?? 0;
    while (life && life === this.life && life.outbox.handled < sent) await sleep(1);
    await this.restarting;
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.stopping.abort();
    clearInterval(this.checker);
    const { life } = this;
    this.life = null;
    if (!life) return;
    Atomics.store(life.vitals, STOP, 1);
    this.plan.wake?.();
    await atMost(END_WAIT_MS, life.ended);
    await this.end(life);
  }

  private spawn(): void {
    const { name, entry } = this.plan;
    const outbox = new Outbox<Message>();
    const vitals = new Int32Array(new SharedArrayBuffer(8));
    const workerData: WorkerStart<Setup> = {
      name,
      inbox: outbox.handle,
      vitals,
      setup: this.plan.setup(this.failures),
    };
    const transferList = [outbox.handle.port];
    const worker = new Worker(entry, { name, workerData, transferList, resourceLimits: RESOURCE_LIMITS });
    const ended = new Promise((resolve) => worker.once('exit', resolve));
    const life: Life<Message> = { worker, outbox, vitals, ended, turns: 0, checks: 0, idleChecks: 0 };
    worker.on('message', (report: Report) => this.plan.onReport(report));
    worker.on('error', (error) => this.replace(life, `crashed (${messageOf(error)})`));
    worker.on('exit', () => this.replace(life, 'ended'));
    this.life = life;
  }

  private check(): void {
    const { life } = this;
    if (!life) return;
    const turns = Atomics.load(life.vitals, TURNS);
    life.idleChecks = turns === life.turns ? life.idleChecks + 1 : 0;
    life.turns = turns;
    if (turns !== 0 && ++life.checks === HEALTHY_CHECKS) this.failures = 0;
    if (life.idleChecks >= (life.checks === 0 ? START_CHECKS : STALL_CHECKS)) this.replace(life, 'stalled');
  }

  private replace(life: Life<Message>, what: string): void {
    if (life !== this.life) return;
    this.life = null;
    const message = `The ${this.plan.name} thread ${what}, and is being restarted`;
    this.reporter.log({ kind: 'restart', severity: 'error', message });
    this.reporter.counter('workerRestarts').add();
    const backOffMs = Math.min(MAX_BACK_OFF_MS, CHECK_MS * (2 ** this.failures++ - 1));
    this.restarting = this.end(life);
    void this.restarting
      .then(() => sleep(backOffMs, null, { signal: this.stopping.signal }))
      .then(
        () => this.isStopped || this.spawn(),
        () => {},
      );
  }

  /** A thread that hangs inside a driver ends only when the call returns, so the wait is bounded. */
  private async end({ worker, vitals, outbox }: Life<Message>): Promise<void> {
    Atomics.store(vitals, STOP, 1);
    outbox.close();
    await atMost(END_WAIT_MS, worker.terminate());
    worker.unref();
  }
}
