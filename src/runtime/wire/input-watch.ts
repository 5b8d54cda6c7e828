import { answerDoorbell } from '../../drivers/system/doorbell.js';
import { DescriptorWaiter } from '../../drivers/system/waiter.js';
import type { TaskRunner } from './task-runner.js';
import type { WireTurn } from './wire-task.js';

/** Waits on the descriptors of all tasks, and on the doorbell by which other threads end the wait. */
export class InputWatch {
  /** Some input has no descriptor, and moves only when the event loop turns. */
  needsEventLoop = false;
  private readonly waiter = new DescriptorWaiter();
  private readonly watched: (readonly number[] | null)[];
  /** For each task, the bits of its descriptors in `ready`. */
  private readonly masks: Int32Array;
  private doorbellMask = 0;
  private ready = 0;

  constructor(
    private readonly runners: readonly TaskRunner[],
    private readonly doorbell: number,
  ) {
    this.watched = runners.map(() => null);
    this.masks = new Int32Array(runners.length);
  }

  /** It may return before `deadline.monotonicS`. */
  wait(deadline: { readonly monotonicS: number }): void {
    for (let i = 0; i < this.runners.length; i++) if (this.runners[i].descriptors !== this.watched[i]) this.rewatch();
    this.ready = this.waiter.waitUntil(deadline.monotonicS);
    if (this.ready & this.doorbellMask) answerDoorbell(this.doorbell);
  }

  /** Lets each task read what ended the last wait. */
  read(turn: Readonly<WireTurn>): void {
    for (let i = 0; i < this.runners.length; i++) if (this.ready & this.masks[i]) this.runners[i].read(turn);
  }

  private rewatch(): void {
    const all = this.doorbell < 0 ? [] : [this.doorbell];
    this.doorbellMask = all.length;
    this.runners.forEach(({ descriptors }, i) => {
      this.watched[i] = descriptors;
      this.masks[i] = ((1 << descriptors.length) - 1) << all.length;
      all.push(...descriptors);
    });
    this.needsEventLoop = all.includes(-1);
    this.waiter.watch(all);
  }
}
