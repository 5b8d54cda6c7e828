import { DeviceError } from '../../drivers/device-error.js';
import type { DatagramSocket } from '../../drivers/network/datagram-socket.js';
import { addressToReach, formatPlace, MAX_PORT, type Place, parsePlace } from '../../engine/network/address.js';
import { RtpMidiEndpoint, type RtpMidiSurroundings } from '../../engine/rtp-midi/endpoint.js';
import type { Peer } from '../../engine/rtp-midi/peer.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { RtpMidiPeerStatus, SendersStatus } from '../../ui/network-status.js';
import type { NextTurn, WireContext, WireTask, WireTurn } from '../wire/wire-task.js';
import { SendersWatch } from './senders-view.js';
import { followsInput, openSocketFor, SocketReader } from './task-sockets.js';

const PAIR_TRIES = 20;
/** Round trips change with each exchange, so they are posted only this often. */
const ROUND_TRIP_NEWS_S = 10;

export interface RtpMidiNews extends SendersStatus {
  readonly local: Readonly<Place>;
  readonly peers: readonly RtpMidiPeerStatus[];
}

function statusOf(peer: Peer, invited: boolean): RtpMidiPeerStatus {
  const { roundTripS, isSynchronised } = peer.clock;
  return {
    name: Buffer.from(peer.name.buffer, 0, peer.nameLength)
      .toString()
      .replace(/\p{Cc}/gu, ' '),
    address: formatPlace(peer.control),
    state: 'connected',
    invited,
    roundTripMs: isSynchronised ? Math.round(roundTripS * 1e4) / 10 : null,
  };
}

class RtpMidiTask implements WireTask {
  readonly descriptors: readonly number[];
  private readonly watch: SendersWatch;
  private postedSeating = 0;
  private postedS = 0.5;

  constructor(
    private readonly endpoint: RtpMidiEndpoint,
    private readonly readers: readonly SocketReader[],
    private readonly context: WireContext,
  ) {
    this.descriptors = readers.map(({ socket }) => socket.descriptor);
    this.watch = new SendersWatch(endpoint.lock);
  }

  configure(settings: Settings): void {
    this.endpoint.configure(settings);
  }

  receive(surroundings: RtpMidiSurroundings): void {
    this.endpoint.settleIn(surroundings);
    this.postNews();
  }

  turn(turn: Readonly<WireTurn>, next: NextTurn): void {
    this.endpoint.service(turn);
    next.dueS = this.endpoint.dueS;
    if (!this.watch.isTimeToLook(turn)) return;
    const seating = this.seating();
    const isStale = seating !== 0 && turn.nowS - this.postedS > ROUND_TRIP_NEWS_S;
    if (!this.watch.hasChanged(turn) && seating === this.postedSeating && !isStale) return;
    this.postedSeating = seating;
    this.postedS = turn.nowS;
    this.postNews();
  }

  read(): void {
    for (let i = 0; i < this.readers.length; i++) this.readers[i].read();
  }

  /** A number that changes with who is connected. */
  private seating(): number {
    const { peers, inviter } = this.endpoint.session;
    let seating = inviter.wasRefused ? 1 : 0;
    for (let i = 0; i < peers.length; i++) {
      const { state, ssrc, clock } = peers[i];
      if (state === 'connected') seating = (Math.imul(seating, 31) + ssrc + (clock.isSynchronised ? 2 : 4)) & 0xfffffff;
    }
    return seating;
  }

  private postNews(): void {
    const { inviter, peers: seats } = this.endpoint.session;
    const peers = seats
      .filter(({ state }) => state === 'connected')
      .map((peer) => statusOf(peer, peer === inviter.peer));
    if (inviter.target && inviter.peer.state !== 'connected') {
      const state = inviter.wasRefused ? 'refused' : 'inviting';
      peers.unshift({ name: '', address: formatPlace(inviter.target), state, invited: true, roundTripMs: null });
    }
    this.context.post({ ...this.watch.status, local: this.readers[0].socket.local, peers } satisfies RtpMidiNews);
  }
}

/** A box that only invites takes any ports, and stays on loopback if its peer is there. */
function localPlace(settings: Settings): Place {
  if (settings['rtpmidi.listen'] !== 'off') return parsePlace(settings['rtpmidi.listen']);
  return { address: addressToReach([settings['rtpmidi.invite']]), port: 0 };
}

/** The control port and the one above it. For port 0, any two that are free. */
async function openPair(context: WireContext, { address, port }: Place): Promise<[DatagramSocket, DatagramSocket]> {
  for (let tries = 1; ; tries++) {
    const control = await openSocketFor(context, { address, port });
    try {
      if (control.local.port === MAX_PORT)
        throw new DeviceError(
          `UDP ${formatPlace(control.local)}`,
          'there is no port above it for data',
          'Choose a lower port.',
        );
      return [control, await openSocketFor(context, { address, port: control.local.port + 1 })];
    } catch (error) {
      control.close();
      if (port !== 0 || tries === PAIR_TRIES) throw error;
    }
  }
}

export async function start(context: WireContext): Promise<WireTask> {
  const { observe, counter, line } = context;
  const [control, data] = await openPair(context, localPlace(context.settings));
  const endpoint = new RtpMidiEndpoint({
    control,
    data,
    observe,
    counter,
    ssrc: (Math.random() * 2 ** 32) | 0,
    senders: context.midiSenders('rtp'),
    isFollowed: followsInput(context, 'mtc-rtp'),
  });
  context.onStop(() => endpoint.close());
  context.reportDevice({ name: 'RTP-MIDI', state: 'ok', problem: null });
  const readers = [
    new SocketReader(control, line, (arrival) => endpoint.receive(arrival, 'control')),
    new SocketReader(data, line, (arrival) => endpoint.receive(arrival, 'data')),
  ];
  return new RtpMidiTask(endpoint, readers, context);
}
