import type { DatagramSocket } from '../../drivers/network/datagram-socket.js';
import { findInterface, listInterfaces } from '../../drivers/network/interfaces.js';
import { ArtNetNode, type ArtNetSurroundings } from '../../engine/artnet/node.js';
import { ARTNET_PORT } from '../../engine/artnet/packet.js';
import {
  ANY_ADDRESS,
  BROADCAST_ADDRESS,
  broadcastOf,
  formatPlace,
  isInSubnet,
  isLoopback,
  isSamePlace,
  parsePlace,
} from '../../engine/network/address.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { ArtNetStatus } from '../../ui/network-status.js';
import type { NextTurn, WireContext, WireTask, WireTurn } from '../wire/wire-task.js';
import { SendersWatch } from './senders-view.js';
import { followsInput, openSocketFor, SocketReader } from './task-sockets.js';

export type ArtNetNews = Omit<ArtNetStatus, 'sendingTo'>;

class ArtNetTask implements WireTask {
  readonly descriptors: readonly number[];
  private readonly watch: SendersWatch;
  private wasHeldBack = false;

  constructor(
    private readonly node: ArtNetNode,
    private readonly readers: readonly SocketReader[],
    private readonly context: WireContext,
  ) {
    this.descriptors = readers.map(({ socket }) => socket.descriptor);
    this.watch = new SendersWatch(node.lock);
  }

  configure(settings: Settings): void {
    this.node.configure(settings);
  }

  receive(surroundings: ArtNetSurroundings): void {
    this.node.settleIn(surroundings);
    this.postNews();
  }

  turn(turn: Readonly<WireTurn>, next: NextTurn): void {
    const { node, watch } = this;
    node.service(turn);
    next.dueS = node.dueS;
    if (watch.isTimeToLook(turn) && (watch.hasChanged(turn) || node.isHeldBack !== this.wasHeldBack)) this.postNews();
  }

  read(): void {
    for (let i = 0; i < this.readers.length; i++) this.readers[i].read();
  }

  private postNews(): void {
    const listeningOn = this.readers[0] ? formatPlace(this.readers[0].socket.local) : null;
    this.wasHeldBack = this.node.isHeldBack;
    this.context.post({ ...this.watch.status, listeningOn, heldBack: this.wasHeldBack } satisfies ArtNetNews);
  }
}

/** Art-Net programs on one machine share the standard port. On any other, a clash is a mistake to report. */
function openInput(context: WireContext, address: number, port: number): Promise<DatagramSocket> {
  return openSocketFor(context, {
    address,
    port,
    broadcast: true,
    reuseAddress: port === ARTNET_PORT && !isLoopback(address),
  });
}

/**
 * The standard has every packet leave from its port, and some gear takes no other. But a box that only sends must not
 * hold that port, where it would get packets that are meant for another program on its machine.
 */
async function openOutput(
  context: WireContext,
  address: number,
  input: DatagramSocket | null,
): Promise<DatagramSocket> {
  if (input && isSamePlace(input.local, { address, port: ARTNET_PORT })) return input;
  return openSocketFor(context, { address, broadcast: true });
}

/** A socket that is bound to one address gets no broadcasts, so those of its network need sockets of their own. */
async function broadcastReaders(
  context: WireContext,
  input: DatagramSocket,
  node: ArtNetNode,
): Promise<SocketReader[]> {
  const network = listInterfaces().find(({ address }) => address === input.local.address);
  if (!network || isLoopback(network.address) || network.mask === -1) return [];
  const addresses = [broadcastOf(network), BROADCAST_ADDRESS];
  // Windows refuses these, and has no need of them.
  const opened = await Promise.allSettled(addresses.map((address) => openInput(context, address, input.local.port)));
  return opened
    .filter((result) => result.status === 'fulfilled')
    .map(({ value }) => {
      return new SocketReader(value, context.line, (arrival) => {
        if (isInSubnet(arrival.address, network)) node.receive(arrival);
      });
    });
}

export async function start(context: WireContext): Promise<WireTask> {
  const { settings, observe, counter } = context;
  const chosen = /^(auto)?$/i.test(settings['artnet.interface']) ? null : findInterface(settings['artnet.interface']);
  const address = chosen?.address ?? ANY_ADDRESS;
  const listen = settings['artnet.listen'] === 'off' ? null : parsePlace(settings['artnet.listen']);
  const input = listen && (await openInput(context, listen.address || address, listen.port));
  const output = settings['artnet.send'] === 'off' ? null : await openOutput(context, address, input);
  context.reportDevice({ name: 'Art-Net', state: 'ok', problem: null });
  const node = new ArtNetNode({ input, output, observe, counter, isFollowed: followsInput(context, 'artnet') });
  if (!input) return new ArtNetTask(node, [], context);
  const direct = new SocketReader(input, context.line, (arrival) => node.receive(arrival));
  return new ArtNetTask(node, [direct, ...(await broadcastReaders(context, input, node))], context);
}
