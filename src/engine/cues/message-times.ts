import type { Rate } from '../timecode/rate.js';
import { anchoredFrame } from './compile.js';
import type { MessageTable } from './program.js';

/** A table's messages in order at the rate that is running. Only the constructor makes arrays. */
export class MessageTimes {
  /** Ascending positions within the day, and the message at each. */
  readonly frames: Float64Array;
  readonly messages: Uint32Array;
  rate: Rate;

  constructor(
    readonly table: MessageTable,
    rate: Rate,
  ) {
    this.frames = new Float64Array(table.tags.length);
    this.messages = new Uint32Array(table.tags.length);
    this.rate = rate;
    this.retime(rate);
  }

  // An insertion sort: the table is in order at one rate, so at another only near neighbours change places.
  retime(rate: Rate): void {
    const { table, frames, messages } = this;
    this.rate = rate;
    for (let message = 0; message < frames.length; message++) {
      const frame = anchoredFrame(table.anchors[message], table.seconds[message], table.rate, rate);
      let place = message;
      for (; place > 0 && frames[place - 1] > frame; place--) {
        frames[place] = frames[place - 1];
        messages[place] = messages[place - 1];
      }
      frames[place] = frame;
      messages[place] = message;
    }
  }
}
