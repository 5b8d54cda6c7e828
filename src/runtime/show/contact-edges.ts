import { CONTACT_COUNT } from '../../engine/cues/program.js';

const ANY = 0;

/**
 * How often each contact, from 1, has been closed or opened: an odd count is closed. Counting lets a reader that is
 * slower than a pulse still see it. The wire thread writes, and never waits.
 */
export class ContactEdges {
  private readonly counts: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(4 * (1 + CONTACT_COUNT))) {
    this.counts = new Int32Array(memory);
  }

  get total(): number {
    return this.countOf(ANY);
  }

  countOf(contact: number): number {
    return Atomics.load(this.counts, contact);
  }

  set(contact: number, closed: boolean): void {
    if ((this.countOf(contact) & 1) === Number(closed)) return;
    Atomics.add(this.counts, contact, 1);
    Atomics.add(this.counts, ANY, 1);
    Atomics.notify(this.counts, ANY);
  }

  openAll(): void {
    for (let contact = 1; contact <= CONTACT_COUNT; contact++) this.set(contact, false);
  }

  /** Sleeps while the total is `total`, for at most `ms`. */
  wait(total: number, ms: number): void {
    Atomics.wait(this.counts, ANY, total, ms);
  }
}
