// Who sends on an input, from the wire thread to the status and the log.
import { formatPlace } from '../../engine/network/address.js';
import { type Claim, isRecent, type SenderLock } from '../../engine/network/sender-lock.js';
import { type InputName, inputTitle } from '../../engine/sync/inputs.js';
import type { WireMoment } from '../../engine/wire/timed-sender.js';
import type { SendersStatus } from '../../ui/network-status.js';
import type { PartContext } from '../part.js';

/** However fast senders come and go, the main thread hears of it no more often than this. */
const LOOK_S = 0.25;

/** Notices when a lock's senders change, without allocating while they don't. */
export class SendersWatch {
  private readonly shown = new Int32Array(4);
  private nextLookS = Number.NEGATIVE_INFINITY;

  constructor(private readonly lock: SenderLock) {}

  get status(): SendersStatus {
    const name = (at: number): string | null =>
      this.shown[at + 1] === 0 ? null : formatPlace({ address: this.shown[at], port: this.shown[at + 1] });
    return { sender: name(0), secondSender: name(2) };
  }

  isTimeToLook(moment: Readonly<WireMoment>): boolean {
    if (moment.nowS < this.nextLookS) return false;
    this.nextLookS = moment.nowS + LOOK_S;
    return true;
  }

  hasChanged(moment: Readonly<WireMoment>): boolean {
    const holderChanged = this.show(this.lock.holder, 0, moment);
    return this.show(this.lock.rival, 2, moment) || holderChanged;
  }

  private show(claim: Readonly<Claim>, at: number, moment: Readonly<WireMoment>): boolean {
    const port = isRecent(claim, moment) ? claim.port : 0;
    const changed = this.shown[at] !== claim.address || this.shown[at + 1] !== port;
    this.shown[at] = claim.address;
    this.shown[at + 1] = port;
    return changed;
  }
}

export function senderWarnings(input: InputName, { sender, secondSender }: SendersStatus): string[] {
  return secondSender
    ? [`${inputTitle(input)} has two senders: ${sender} is read, and ${secondSender} is ignored`]
    : [];
}

export function logSecondSender(context: PartContext, input: InputName, was: SendersStatus, now: SendersStatus): void {
  const [message] = senderWarnings(input, now);
  if (message && !was.secondSender) context.log({ kind: 'two-senders', severity: 'warning', input, message });
}
