// The VITC of each frame in turn, with timed events.
import { InputError, quote } from '../errors.js';
import { GROUP_FLAGS, parseUserBits, textUserBits } from '../ltc/user-bits.js';
import { type Carrier, carrierOf } from '../timecode/carrier.js';
import { parseLength, parseStart, rateForStart } from '../timecode/job-times.js';
import { frameToLabel, wrapFrame } from '../timecode/label.js';
import type { Rate, RateLike } from '../timecode/rate.js';
import type { TimecodeLike } from '../timecode/timecode.js';
import type { VitcWord } from './line.js';

export interface VitcEvent {
  /** From the first frame. */
  at: TimecodeLike;
  jump?: TimecodeLike;
  /** A number, or up to four characters. 0 clears them. */
  userBits?: number | string;
}

export interface VitcSequenceOptions {
  rate?: RateLike;
  start?: TimecodeLike;
  userBits?: number | string;
  events?: readonly VitcEvent[];
}

/** Reads `TIME user-bits=HEX`, `TIME text=ABCD`, `TIME clear` or `TIME jump=TIMECODE`. */
export function parseEvent(text: string): VitcEvent {
  const match = /^(.{1,100}?)[ ,](?:clear|(user-bits|text|jump)=(.*))$/.exec(text.trimStart());
  if (!match) {
    throw new InputError(
      `${quote(text)} is not an event; write a time, a space, then user-bits=HEX, text=ABCD, clear or jump=TIMECODE`,
    );
  }
  const [, at, action, value = '0'] = match;
  return action === 'jump' ? { at, jump: value } : { at, userBits: action === 'text' ? value : parseUserBits(value) };
}

export class VitcSequence {
  readonly rate: Rate;
  private readonly carrier: Carrier;
  /** The latest first, so that the next one due is at the end. */
  private readonly pending: { atFrame: number; jumpFrame?: number; userBits?: number; groupFlags: number }[];
  private index = 0;
  private frame = 0;
  private user = { userBits: 0, groupFlags: 0 };

  constructor({ rate, start = '0f', userBits, events = [] }: VitcSequenceOptions = {}) {
    this.rate = rateForStart(rate, start);
    this.carrier = carrierOf(this.rate);
    this.pending = [{ at: '0f', jump: start, userBits }, ...events]
      .map((event) => ({
        atFrame: parseLength(event.at, this.rate, 'floor').frames,
        jumpFrame: event.jump === undefined ? undefined : parseStart(event.jump, this.rate).frames,
        userBits: typeof event.userBits === 'string' ? textUserBits(event.userBits) : event.userBits,
        groupFlags: typeof event.userBits === 'string' ? GROUP_FLAGS.text : 0,
      }))
      .sort((a, b) => a.atFrame - b.atFrame)
      .reverse();
  }

  next(): VitcWord {
    for (let event = this.pending.at(-1); event?.atFrame === this.index; event = this.pending.at(-1)) {
      this.frame = event.jumpFrame ?? this.frame;
      if (event.userBits !== undefined) this.user = { userBits: event.userBits, groupFlags: event.groupFlags };
      this.pending.pop();
    }
    const { framesPerLabel, drop } = this.carrier;
    const frame = wrapFrame(this.frame++, this.rate);
    this.index++;
    const label = frameToLabel(Math.floor(frame / framesPerLabel), this.carrier);
    return {
      ...label,
      ...this.user,
      drop,
      colourFrame: false,
      fieldMark: frame % framesPerLabel >= framesPerLabel / 2,
    };
  }
}
