import type { Clock } from '../clock/clock.js';
import { ANY_ADDRESS, BROADCAST_ADDRESS, isLoopback, LOOPBACK_ADDRESS } from './address.js';
import { bindError } from './bind-error.js';
import type { Datagram, DatagramSocket, Peer, SocketOptions } from './datagram-socket.js';
import { PacketQueue } from './packet-queue.js';

/** What happens to a packet on its way from one host to another. Chances run from 0 to 1. */
export interface LinkConditions {
  delayS: number;
  /** Up to this much more delay, evenly spread. Packets closer together than this can overtake each other. */
  jitterS: number;
  loss: number;
  duplication: number;
  /** The chance that a packet is held back by `reorderDelayS`. */
  reordering: number;
  reorderDelayS: number;
}

const PERFECT: LinkConditions = { delayS: 0, jitterS: 0, loss: 0, duplication: 0, reordering: 0, reorderDelayS: 0.05 };
const FIRST_FREE_PORT = 49_152;

interface Binding {
  readonly host: number;
  readonly local: Readonly<Peer>;
  readonly options: SocketOptions;
  readonly queue: PacketQueue;
}

/** Hosts on one subnet of 256 addresses, in the time of the given clock. The same seed gives the same faults. */
export class SimulatedNetwork {
  /** Holds between any two hosts, and may be changed at any time. A host reaches itself at once. */
  readonly conditions: LinkConditions;
  private readonly bindings = new Set<Binding>();
  private readonly links = new Map<string, Partial<LinkConditions>>();
  private isolated = new Set<number>();
  private randomState: number;

  constructor(
    private readonly clock: Clock,
    { seed = 1, ...conditions }: Partial<LinkConditions> & { seed?: number } = {},
  ) {
    this.conditions = { ...PERFECT, ...conditions };
    this.randomState = seed;
  }

  /** When a socket next has something to receive. */
  get nextArrivalS(): number {
    return [...this.bindings].reduce((firstS, { queue }) => Math.min(firstS, queue.nextArrivalS), Infinity);
  }

  /** Binds a socket on `host`. `localTimeS` turns the network's time into that host's, if it has its own clock. */
  open(host: number, options: SocketOptions = {}, localTimeS = (timeS: number): number => timeS): DatagramSocket {
    const binding = this.bind(host, options);
    return {
      local: binding.local,
      descriptor: -1,
      receive: (): Datagram | null => {
        const datagram = binding.queue.nextArrivalS <= this.clock.nowS() ? binding.queue.take() : null;
        if (datagram) datagram.monotonicS = localTimeS(datagram.monotonicS);
        return datagram;
      },
      send: (bytes, length, to) => this.send(binding, Uint8Array.from(bytes.subarray(0, length)), to),
      close: () => {
        this.bindings.delete(binding);
        binding.queue.clear();
      },
    };
  }

  /** Overrides the conditions in one direction, as for a path that is slower one way. */
  setLink(fromHost: number, toHost: number, conditions: Partial<LinkConditions>): void {
    this.links.set(`${fromHost}>${toHost}`, conditions);
  }

  /** Cuts these hosts off from the rest until `heal`. They still reach each other. */
  partition(hosts: readonly number[]): void {
    this.isolated = new Set(hosts);
  }

  heal(): void {
    this.isolated.clear();
  }

  private bind(host: number, options: SocketOptions): Binding {
    const neighbours = [...this.bindings].filter((other) => other.host === host);
    const local = { address: options.address ?? ANY_ADDRESS, port: options.port || freePort(neighbours) };
    if (![ANY_ADDRESS, host].includes(local.address) && !isLoopback(local.address)) {
      throw bindError(local, 'EADDRNOTAVAIL');
    }
    const clashes = (other: Binding): boolean =>
      (listensAt(other, local) || (local.address === ANY_ADDRESS && other.local.port === local.port)) &&
      !(options.reuseAddress && other.options.reuseAddress);
    if (neighbours.some(clashes)) throw bindError(local, 'EADDRINUSE');
    const binding = { host, local, options, queue: new PacketQueue() };
    this.bindings.add(binding);
    return binding;
  }

  private send(sender: Binding, bytes: Uint8Array, to: Readonly<Peer>): boolean {
    const isBroadcast = to.address === BROADCAST_ADDRESS || to.address === (sender.host | 0xff);
    const host = isLoopback(to.address) ? sender.host : to.address;
    if (!this.bindings.has(sender) || to.port === 0) return false;
    if (isBroadcast && !sender.options.broadcast) return false;
    if (isLoopback(sender.local.address) && host !== sender.host) return false;

    const listeners = [...this.bindings].filter((other) => listensAt(other, to));
    const receivers = isBroadcast ? listeners : listeners.filter((other) => other.host === host).slice(-1);
    const address = sender.local.address || (isLoopback(to.address) ? LOOPBACK_ADDRESS : sender.host);
    const from = { address, port: sender.local.port };
    for (const receiver of receivers) {
      for (const delayS of this.delaysS(sender.host, receiver.host)) {
        receiver.queue.add({ from, bytes, arrivalS: this.clock.nowS() + delayS });
      }
    }
    return true;
  }

  /** One delay for each copy of a packet that gets through. */
  private delaysS(fromHost: number, toHost: number): number[] {
    if (fromHost === toHost) return [0];
    const link = { ...this.conditions, ...this.links.get(`${fromHost}>${toHost}`) };
    if (this.isolated.has(fromHost) !== this.isolated.has(toHost) || this.random() < link.loss) return [];
    return Array.from({ length: this.random() < link.duplication ? 2 : 1 }, () => {
      const heldS = this.random() < link.reordering ? link.reorderDelayS : 0;
      return link.delayS + heldS + this.random() * link.jitterS;
    });
  }

  /** A counter through an integer hash, from 0 up to 1. */
  private random(): number {
    this.randomState = (this.randomState + 0x9e3779b9) | 0;
    let bits = Math.imul(this.randomState ^ (this.randomState >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
}

function listensAt({ local }: Binding, to: Readonly<Peer>): boolean {
  return local.port === to.port && (local.address === ANY_ADDRESS || local.address === to.address);
}

function freePort(bindings: readonly Binding[]): number {
  const taken = new Set(bindings.map(({ local }) => local.port));
  let port = FIRST_FREE_PORT;
  while (taken.has(port)) port++;
  return port;
}
