import type { Settings } from '../settings/schema.js';
import { OutputTap } from '../wire/output-tap.js';
import type { MessageWriter, TimedSender, WireMoment } from '../wire/timed-sender.js';
import { MmcSender } from './mmc-sender.js';
import { MTC_NOTICE_S, MtcSender } from './mtc-sender.js';
import { UserBitsSender } from './user-bits-sender.js';

/** Left free before a quarter-frame, for a wake-up that comes late. */
const GUARD_S = 50e-6;
/** Bounds one turn, so that a burst of cues cannot starve the other outputs. */
const MAX_MESSAGES_A_TURN = 32;

/**
 * One MIDI output. MTC goes first; any other message waits until it fits before the next quarter-frame, unless it is
 * too long to fit between any two. Only MTC is written to a busy wire, so nothing queues ahead of it in the UART.
 */
export class MidiOutput {
  /** When `service` next has something to do, if the timeline stays as it is. */
  dueS = Number.POSITIVE_INFINITY;
  private readonly tap = new OutputTap(MTC_NOTICE_S);
  private readonly mtc = new MtcSender(this.tap.line);
  private readonly mmc = new MmcSender(this.tap.line);
  private readonly others: readonly TimedSender[];
  private wireFreeS = Number.NEGATIVE_INFINITY;

  /**
   * @param byteS A byte's time on the wire; 0 for USB and the network.
   * @param extras Other senders on this wire, such as MIDI clock and cues. On a tie the first goes first.
   */
  constructor(
    private readonly byteS: number,
    private readonly write: MessageWriter,
    private readonly extras: readonly TimedSender[] = [],
  ) {
    this.others = [...extras, this.mmc, new UserBitsSender(this.tap.line)];
  }

  /** `delayMs` and `muted` are for a port that has its own; they add to the settings of MTC. */
  configure(settings: Settings, delayMs = 0, muted = false): void {
    this.tap.configure(settings['mtc.delay'] + delayMs, muted || settings['mtc.mute'] || settings['output.mute']);
    this.mmc.enabled = settings['mmc.send'];
    this.mmc.deviceId = settings['mmc.id'];
  }

  /** Starts again with a full frame, for a listener that has just been plugged in. */
  restart(): void {
    this.tap.restart();
  }

  /** Sends what is due, and sets `dueS`. */
  service(moment: Readonly<WireMoment>): void {
    this.tap.update(moment);
    for (let count = 0; count < MAX_MESSAGES_A_TURN; count++) {
      const sender = this.planNext(moment);
      if (this.dueS > moment.nowS) break;
      this.write(sender.bytes, sender.length);
      this.wireFreeS = Math.max(this.wireFreeS, moment.nowS) + sender.length * this.byteS;
      sender.sent();
    }
    this.dueS = Math.min(this.dueS, this.tap.changeDueS);
  }

  private planNext(moment: Readonly<WireMoment>): TimedSender {
    const { mtc, others, byteS } = this;
    mtc.plan(moment);
    let next: TimedSender = mtc;
    this.dueS = mtc.dueS;
    const betweenQuartersS = 0.25 / Math.abs(this.tap.line.framesPerSecond) - 2 * byteS;
    for (let i = 0; i < others.length; i++) {
      const sender = others[i];
      sender.plan(moment);
      const startS = Math.max(sender.dueS, this.wireFreeS, moment.nowS);
      const needsS = byteS === 0 ? 0 : sender.length * byteS + GUARD_S;
      // Our own messages can wait for a slower speed; an extra has an instant to keep.
      const neverFits = needsS + GUARD_S > betweenQuartersS && i < this.extras.length;
      if (startS < this.dueS && (startS + needsS <= mtc.dueS || neverFits)) {
        next = sender;
        this.dueS = startS;
      }
    }
    return next;
  }
}
