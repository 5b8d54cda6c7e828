import { shownPositionAt, type Timeline } from '../sync/timeline.js';
import type { TimedSender, WireMoment } from '../wire/timed-sender.js';
import { ALL_CALL, MMC, packTime, writeMmcLocate, writeMmcTransport } from './mtc-messages.js';

const LOCATE_BYTES = 13;

/** Tells a deck what the output does: locate and play on a start or a jump, stop and locate on a stop. */
export class MmcSender implements TimedSender {
  enabled = false;
  deviceId = ALL_CALL;
  dueS = Number.POSITIVE_INFINITY;
  length = 0;
  readonly bytes = new Uint8Array(LOCATE_BYTES);
  private epoch = -1;
  /** Of this epoch's two messages. */
  private messagesSent = 0;

  constructor(private readonly line: Readonly<Timeline>) {}

  plan(moment: Readonly<WireMoment>): void {
    const { line, bytes, deviceId } = this;
    if (line.epoch !== this.epoch) this.messagesSent = 0;
    this.epoch = line.epoch;
    const owed = this.enabled && line.motion !== 'absent' && this.messagesSent < 2;
    this.dueS = owed ? line.sinceS : Number.POSITIVE_INFINITY;
    if (!owed) return;
    // MMC has no plain reverse play, so a deck is left standing.
    const playing = line.framesPerSecond > 0;
    if (this.messagesSent === (playing ? 0 : 1)) {
      this.length = writeMmcLocate(
        bytes,
        deviceId,
        packTime(Math.floor(shownPositionAt(line, moment.nowS)), line.rate),
      );
    } else {
      this.length = writeMmcTransport(bytes, deviceId, playing ? MMC.deferredPlay : MMC.stop);
    }
  }

  sent(): void {
    this.messagesSent++;
  }
}
