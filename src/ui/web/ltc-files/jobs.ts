// Writes one LTC file at a time, in a process of its own, so that it shares no thread or heap with the box.
import { type ChildProcess, fork } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { constants, setPriority } from 'node:os';
import { parseOrder, planOrder } from '../../../media/ltc-file/order.js';
import type { Box } from '../../box.js';
import { HttpError } from '../api.js';
import type { LtcFileJob } from '../messages.js';
import { Shelf } from './shelf.js';
import type { WriterNews } from './writer.js';

// The same place from src/ui/web and from dist/ui/web.
const WRITER = new URL('../../../../dist/ui/web/ltc-files/writer.js', import.meta.url);
const NODE_FLAGS = ['--max-old-space-size=64', '--max-semi-space-size=2', '--v8-pool-size=1'];

/** Last for the processor, and on Linux the first to go if memory runs out. */
function demote(pid: number): void {
  writeFile(`/proc/${pid}/oom_score_adj`, '1000').catch(() => {});
  try {
    setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The box is itself lower than that, and the writer with it.
  }
}

export class LtcFileJobs {
  readonly shelf: Shelf;
  latest: LtcFileJob | null = null;
  private busy = false;
  private running: { readonly writer: ChildProcess; readonly ended: Promise<void> } | undefined;

  constructor(
    root: string,
    private readonly box: Pick<Box, 'log'>,
  ) {
    this.shelf = new Shelf(root);
  }

  async start(fields: Readonly<Record<string, unknown>>): Promise<LtcFileJob> {
    const order = parseOrder(fields);
    const { plan, name, folder } = planOrder(order);
    if (this.busy) throw new HttpError(409, 'the box is writing another file; wait for it, or cancel it');
    this.busy = true;
    try {
      const path = await this.shelf.makePlace(folder, name, plan.bytes);
      const writer = fork(WRITER, [path, JSON.stringify(order)], { execArgv: NODE_FLAGS, stdio: 'ignore' });
      if (writer.pid) demote(writer.pid);
      const id = (this.latest?.id ?? 0) + 1;
      const job = { id, path: folder ? `${folder}/${name}` : name, bytes: plan.bytes, writtenBytes: 0 };
      this.latest = { ...job, state: 'running' };
      this.running = { writer, ended: this.follow(writer, this.latest) };
      return this.latest;
    } finally {
      this.busy = this.running !== undefined;
    }
  }

  /** Resolves once the half file has gone. */
  async cancel(): Promise<void> {
    const { writer, ended } = this.running ?? {};
    if (writer?.connected) writer.send('cancel', () => {});
    await ended;
  }

  private async follow(writer: ChildProcess, job: LtcFileJob): Promise<void> {
    let outcome: Partial<LtcFileJob> = { state: 'failed', error: 'its writer stopped unexpectedly' };
    writer.on('message', (news: WriterNews) => {
      if ('state' in news) outcome = { error: undefined, ...news };
      else this.latest = { ...job, ...news };
    });
    await new Promise((resolve) => writer.once('close', resolve).on('error', resolve));
    this.latest = { ...job, ...outcome };
    [this.running, this.busy] = [undefined, false];
    const { state, error } = this.latest;
    const message = error ? `Could not write ${job.path}: ${error}` : `Wrote the LTC file ${job.path}`;
    if (state !== 'cancelled') this.box.log({ kind: 'storage', severity: error ? 'warning' : 'info', message });
  }
}
