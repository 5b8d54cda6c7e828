import { OUTPUT_RATES } from '../sync/rates.js';
import type { Rate } from '../timecode/rate.js';
import { anchoredFrame } from './labels.js';
import type { MessageTable } from './program.js';

/** A table's messages in order at the rate that is running. A change of table or rate takes no time, whatever its size. */
export class MessageTimes {
  private order: Uint32Array | null = null;

  constructor(
    public table: MessageTable,
    public rate: Rate,
  ) {
    this.use(table, rate);
  }

  get count(): number {
    return this.table.tags.length;
  }

  use(table: MessageTable, rate: Rate): void {
    this.table = table;
    this.rate = rate;
    this.order = table.orders[OUTPUT_RATES.indexOf(rate)] ?? null;
  }

  messageAt(place: number): number {
    return this.order ? this.order[place] : place;
  }

  /** A position within the day. */
  frameAt(place: number): number {
    const { anchors, seconds, rate } = this.table;
    const message = this.messageAt(place);
    return anchoredFrame(anchors[message], seconds[message], rate, this.rate);
  }

  /** The place of the first message after `frame`, or `count`. */
  firstAfter(frame: number): number {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.frameAt(middle) <= frame) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
