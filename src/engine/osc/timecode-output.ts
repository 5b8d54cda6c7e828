import type { Place } from '../network/address.js';
import { FrameTicker } from '../network/frame-ticker.js';
import type { PacketWriter } from '../network/packets.js';
import { type TallySource, talliesOf } from '../network/tallies.js';
import type { Settings } from '../settings/schema.js';
import type { Label } from '../timecode/label.js';
import type { Rate } from '../timecode/rate.js';
import type { WireMoment } from '../wire/timed-sender.js';
import { OSC_OUTPUT_COUNTS } from './counts.js';

/** The one argument of the message that each frame's digits are written into. */
export const BLANK_TIMECODE = '00:00:00:00';

const ZERO = 0x30;
const COLON = 0x3a;
const SEMICOLON = 0x3b;

export interface OscSurroundings {
  readonly target: Readonly<Place> | null;
  /** An encoded message whose argument is BLANK_TIMECODE. */
  readonly message: readonly number[];
}

/** Sends each frame's label as text. Unlike LTC and MTC it can name every frame above 30 fps. */
export class OscTimecodeOutput {
  private readonly ticker = new FrameTicker((label, rate) => this.send(label, rate), false);
  private readonly counts;
  private target: Readonly<Place> | null = null;
  private bytes = new Uint8Array(0);

  constructor(
    private readonly socket: PacketWriter,
    counter: TallySource,
  ) {
    this.counts = talliesOf(counter, 'osc', OSC_OUTPUT_COUNTS);
  }

  get dueS(): number {
    return this.ticker.dueS;
  }

  configure(settings: Settings): void {
    this.ticker.tap.configure(settings['osc.delay'], settings['osc.mute'] || settings['output.mute']);
  }

  settleIn({ target, message }: OscSurroundings): void {
    this.target = target;
    this.bytes = Uint8Array.from(message);
  }

  service(moment: Readonly<WireMoment>): void {
    this.ticker.service(moment);
  }

  private send(label: Readonly<Label>, rate: Rate): void {
    const { bytes, target, counts } = this;
    if (!target) return;
    const at = bytes.length - BLANK_TIMECODE.length - 1;
    this.writeDigits(at, label.hours);
    this.writeDigits(at + 3, label.minutes);
    this.writeDigits(at + 6, label.seconds);
    bytes[at + 8] = rate.drop ? SEMICOLON : COLON;
    this.writeDigits(at + 9, label.frames);
    (this.socket.send(bytes, bytes.length, target) ? counts.sent : counts.unsent).add();
  }

  private writeDigits(at: number, value: number): void {
    this.bytes[at] = ZERO + Math.floor(value / 10);
    this.bytes[at + 1] = ZERO + (value % 10);
  }
}
