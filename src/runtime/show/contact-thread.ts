import { Worker } from 'node:worker_threads';
import { messageOf } from '../../engine/errors.js';
import type { Box } from '../../ui/box.js';
import type { ContactEdges } from './contact-edges.js';
import type { ContactSetup } from './contact-worker.js';

const DEVICE = { role: 'contacts', name: 'Cue contacts' };
/** A thread that has lasted this many calls of `tend` has opened its lines. */
const PROVEN_TENDS = 2;

/** Keeps the thread that writes the cue contacts running, for as long as the show has pulses. */
export class ContactThread {
  private life: { readonly stop: Int32Array; readonly ended: Promise<unknown>; tends: number } | null = null;
  private hasFault = false;

  constructor(
    private readonly box: Box,
    private readonly edges: ContactEdges,
  ) {}

  /** Call it about once a second, which is the pace of retries. */
  tend(isWanted: boolean): void {
    if (!isWanted) void this.stop();
    else if (!this.life) this.spawn();
    else if (++this.life.tends === PROVEN_TENDS) this.report('ok', null);
    if (!isWanted && this.hasFault) this.report('off', null);
  }

  async stop(): Promise<void> {
    if (!this.life) return;
    Atomics.store(this.life.stop, 0, 1);
    await this.life.ended;
  }

  private spawn(): void {
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const workerData: ContactSetup = { edges: this.edges.memory, stop };
    const worker = new Worker(new URL('./contact-worker.js', import.meta.url), { name: 'contacts', workerData });
    worker.on('error', (error) => this.report('missing', messageOf(error)));
    const ended = new Promise((resolve) => worker.once('exit', resolve)).then(() => {
      this.life = null;
    });
    this.life = { stop, ended, tends: 0 };
  }

  private report(state: 'ok' | 'off' | 'missing', problem: string | null): void {
    this.hasFault = problem !== null;
    this.box.reportDevice({ ...DEVICE, state, problem });
  }
}
