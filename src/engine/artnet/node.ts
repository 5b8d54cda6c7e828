import { BROADCAST_ADDRESS, broadcastOf, isInSubnet, isLoopback, type Place, type Subnet } from '../network/address.js';
import { FrameTicker } from '../network/frame-ticker.js';
import type { Arrival, PacketWriter } from '../network/packets.js';
import { RateLimit } from '../network/rate-limit.js';
import { SenderLock } from '../network/sender-lock.js';
import { isListed, parseSenders } from '../network/senders.js';
import { type TallySource, talliesOf } from '../network/tallies.js';
import type { Settings } from '../settings/schema.js';
import type { ObservationSink } from '../sync/observation.js';
import type { Label } from '../timecode/label.js';
import { RATES, type Rate } from '../timecode/rate.js';
import type { WireMoment } from '../wire/timed-sender.js';
import { ARTNET_COUNTS } from './counts.js';
import { LabelReader } from './label-reader.js';
import { ARTNET_PORT, POLL_REPLY_BYTES, pollReply, readPacket, TIMECODE_BYTES, writeTimecode } from './packet.js';

/** One address of this machine. */
interface OwnAddress extends Subnet {
  readonly mac: readonly number[];
}

/** What takes a look-up or a system call to find out. */
export interface ArtNetSurroundings {
  readonly name: string;
  readonly target: Readonly<Place> | null;
  readonly addresses: readonly OwnAddress[];
}

type Socket = PacketWriter & { readonly local: Readonly<Place> };

export interface ArtNetWiring {
  /** It may be the input as well. */
  readonly output: Socket | null;
  readonly input: Socket | null;
  readonly observe: ObservationSink;
  readonly counter: TallySource;
  /** Whether the box is following its Art-Net input. */
  isFollowed(): boolean;
}

/** Art-Net timecode in and out, and the answer to ArtPoll. */
export class ArtNetNode {
  readonly lock = new SenderLock(true);
  /** The output rests, since it would reach the sender that the box follows. */
  isHeldBack = false;
  private readonly ticker = new FrameTicker((label, rate) => this.send(label, rate));
  private readonly reader: LabelReader;
  private readonly counts;
  private readonly timecodeLimit = new RateLimit(1000, 100);
  private readonly pollLimit = new RateLimit(10, 20);
  private readonly packet = new Uint8Array(TIMECODE_BYTES);
  private readonly heard = { address: 0, port: 0, atS: 0.5, stream: 0, frame: 0, rate: RATES[25] as Rate };
  private readonly poller: Place = { address: 0, port: 0 };
  private surroundings: ArtNetSurroundings = { name: '', target: null, addresses: [] };
  private replies: readonly Uint8Array[] = [];
  private senders: readonly Subnet[] = [];
  private sendStream = 0;
  private listenStream = 0;

  constructor(private readonly wiring: ArtNetWiring) {
    this.reader = new LabelReader(wiring.observe);
    this.counts = talliesOf(wiring.counter, 'artnet', ARTNET_COUNTS);
  }

  get dueS(): number {
    return this.ticker.dueS;
  }

  configure(settings: Settings): void {
    const muted = settings['artnet.mute'] || settings['output.mute'] || !this.wiring.output;
    this.ticker.tap.configure(settings['artnet.delay'], muted);
    this.senders = parseSenders(settings['artnet.senders']);
    this.sendStream = settings['artnet.sendStream'];
    this.listenStream = settings['artnet.listenStream'];
  }

  settleIn(surroundings: ArtNetSurroundings): void {
    this.surroundings = surroundings;
    this.replies = surroundings.addresses.map(({ address, mac }) => pollReply(surroundings.name, address, mac));
  }

  service(moment: Readonly<WireMoment>): void {
    this.ticker.service(moment);
  }

  receive(arrival: Readonly<Arrival>): void {
    const { counts } = this;
    const kind = readPacket(arrival, this.heard);
    if (kind === 'poll') this.answerPoll(arrival);
    else if (kind === 'other') counts.notTimecode.add();
    else if (kind !== 'timecode') counts[kind].add();
    else if (this.isOwn(arrival)) counts.own.add();
    else if (this.heard.stream !== this.listenStream) counts.otherStream.add();
    else if (!isListed(arrival.address, this.senders)) counts.unlisted.add();
    else this.readTimecode(arrival);
  }

  private readTimecode(arrival: Readonly<Arrival>): void {
    const { counts, heard } = this;
    heard.address = arrival.address;
    heard.port = arrival.port;
    heard.atS = arrival.atS;
    const sender = this.lock.judge(heard);
    if (sender === 'new') this.reader.reset();
    if (sender === 'rival') counts.otherSender.add();
    else if (!this.timecodeLimit.allows(heard)) counts.flooding.add();
    else {
      const use = this.reader.read(heard);
      (use === 'used' ? counts.received : counts[use]).add();
    }
  }

  /** Another program on this machine may share the standard port, so there ours is only what could have come back. */
  private isOwn({ address, port }: Readonly<Place>): boolean {
    const { input, output } = this.wiring;
    if (port !== output?.local.port || !this.isThisMachine(address)) return false;
    const { target } = this.surroundings;
    return output !== input || (target !== null && this.wouldReach(target, address));
  }

  private isThisMachine(address: number): boolean {
    const { addresses } = this.surroundings;
    for (let i = 0; i < addresses.length; i++) if (addresses[i].address === address) return true;
    return isLoopback(address);
  }

  /** The reply names our address on the poller's network, and goes to the standard port whichever the poll came from. */
  private answerPoll(poll: Readonly<Arrival>): void {
    const { poller, counts } = this;
    const { input } = this.wiring;
    if (!input || this.replies.length === 0) return;
    if (this.pollLimit.allows(poll)) {
      const reply = this.replies[Math.max(0, this.networkOf(poll.address))];
      poller.address = poll.address;
      poller.port = input.local.port === ARTNET_PORT && !this.isThisMachine(poll.address) ? ARTNET_PORT : poll.port;
      (input.send(reply, POLL_REPLY_BYTES, poller) ? counts.polls : counts.unsent).add();
    } else counts.flooding.add();
  }

  private networkOf(address: number): number {
    const { addresses } = this.surroundings;
    for (let i = 0; i < addresses.length; i++) if (isInSubnet(address, addresses[i])) return i;
    return -1;
  }

  private send(label: Readonly<Label>, rate: Rate): void {
    const { target } = this.surroundings;
    // Two boxes that heard each other would chase each other for ever, once the real source had gone.
    this.isHeldBack = target !== null && this.wouldReach(target, this.lock.holder.address) && this.wiring.isFollowed();
    if (!target || this.isHeldBack) return;
    writeTimecode(this.packet, label, rate, this.sendStream);
    (this.wiring.output?.send(this.packet, TIMECODE_BYTES, target) ? this.counts.sent : this.counts.unsent).add();
  }

  /** Whether our timecode would reach a box at `address` that listens as this one does. */
  private wouldReach(target: Readonly<Place>, address: number): boolean {
    if (this.sendStream !== this.listenStream || target.port !== this.wiring.input?.local.port) return false;
    if (target.address === address || (this.isThisMachine(target.address) && this.isThisMachine(address))) return true;
    const network = this.networkOf(address);
    if (network < 0) return false;
    return target.address === BROADCAST_ADDRESS || target.address === broadcastOf(this.surroundings.addresses[network]);
  }
}
