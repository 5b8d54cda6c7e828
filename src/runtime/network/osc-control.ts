import { InputError, messageOf, quote } from '../../engine/errors.js';
import { formatPlace, type Place } from '../../engine/network/address.js';
import type { Arrival, PacketWriter } from '../../engine/network/packets.js';
import { RateLimit } from '../../engine/network/rate-limit.js';
import { isListed, parseSenders } from '../../engine/network/senders.js';
import { type TallySource, talliesOf } from '../../engine/network/tallies.js';
import { OSC_CONTROL_COUNTS } from '../../engine/osc/counts.js';
import { OSC_ROOT, readRequest } from '../../engine/osc/requests.js';
import type { SettingValue } from '../../engine/settings/spec.js';
import { decodeOsc, encodeOsc, type OscMessage } from '../../media/osc.js';
import type { Box } from '../../ui/box.js';
import type { OscControlStatus } from '../../ui/network-status.js';

const MAX_WAITING = 100;
const SHOWN_ADDRESS_LENGTH = 80;

interface Waiting {
  message: OscMessage<unknown>;
  readonly from: Readonly<Place>;
}

/** Carries out OSC messages one after another, so that a start can follow the change of mode that it needs. */
export class OscControl {
  last: OscControlStatus['last'] = null;
  /** Resolves once nothing is waiting. */
  working: Promise<void> | null = null;
  private readonly counts;
  private readonly limit = new RateLimit(500, 200);
  private readonly waiting: Waiting[] = [];
  private senders = { text: 'any', ranges: parseSenders('any') };

  constructor(
    private readonly box: Pick<Box, 'settings' | 'command' | 'status' | 'log'>,
    private readonly socket: PacketWriter,
    counter: TallySource,
  ) {
    this.counts = talliesOf(counter, 'osc', OSC_CONTROL_COUNTS);
  }

  receive(arrival: Readonly<Arrival>): void {
    const { counts } = this;
    if (!this.isListed(arrival.address)) counts.unlisted.add();
    else if (arrival.truncated) counts.oversized.add();
    else if (!this.limit.allows(arrival)) counts.flooding.add();
    else {
      const messages = decodeOsc(arrival.bytes.subarray(0, arrival.length));
      if (messages.length === 0) counts.malformed.add();
      for (const message of messages) this.queue(message, { address: arrival.address, port: arrival.port });
      if (this.waiting.length > 0) this.working ??= this.work();
    }
  }

  private isListed(address: number): boolean {
    const text = this.box.settings.current['osc.senders'];
    if (text !== this.senders.text) this.senders = { text, ranges: parseSenders(text) };
    return isListed(address, this.senders.ranges);
  }

  /** A fader sends faster than a disk writes, so only its newest value waits. */
  private queue(message: OscMessage<unknown>, from: Readonly<Place>): void {
    const newest = this.waiting.at(-1);
    if (newest?.message.address === message.address && message.address.startsWith(`${OSC_ROOT}set/`))
      newest.message = message;
    else if (this.waiting.length < MAX_WAITING) this.waiting.push({ message, from });
    else this.counts.flooding.add();
  }

  private async work(): Promise<void> {
    for (let next = this.waiting.shift(); next; next = this.waiting.shift()) await this.handle(next);
    this.working = null;
  }

  private async handle({ message, from }: Waiting): Promise<void> {
    const heard = { from: formatPlace(from), address: message.address.slice(0, SHOWN_ADDRESS_LENGTH) };
    try {
      const isForUs = await this.obey(message, from);
      (isForUs ? this.counts.obeyed : this.counts.ignored).add();
      if (isForUs) this.last = { ...heard, refusal: null };
    } catch (error) {
      const refusal = messageOf(error);
      const severity = error instanceof InputError ? 'warning' : 'error';
      this.counts.refused.add();
      this.last = { ...heard, refusal };
      this.box.log({
        kind: 'osc',
        severity,
        message: `OSC ${quote(heard.address)} from ${heard.from} was refused: ${refusal}`,
      });
      this.reply(from, 'error', [refusal]);
    }
  }

  private async obey({ address, args }: OscMessage<unknown>, from: Readonly<Place>): Promise<boolean> {
    const { box } = this;
    const request = readRequest(address, args, box.settings.current);
    if (request?.kind === 'command') box.command(request.command);
    if (request?.kind === 'set') await box.settings.change({ [request.key]: request.value });
    if (request?.kind === 'get') this.reply(from, `value/${request.key}`, [box.settings.current[request.key]]);
    if (request?.kind === 'status') {
      const { timecode, rate, state, source } = box.status();
      this.reply(from, 'state', [timecode ?? '', rate ?? '', state, source ?? '']);
    }
    return request !== null;
  }

  private reply(to: Readonly<Place>, word: string, args: readonly SettingValue[]): void {
    const bytes = encodeOsc({ address: OSC_ROOT + word, args });
    this.socket.send(bytes, bytes.length, to);
  }
}
