import {
  ANY_ADDRESS,
  BROADCAST_ADDRESS,
  isLoopback,
  LOOPBACK_ADDRESS,
  type Place,
} from '../../engine/network/address.js';
import type { Datagram } from '../../engine/network/packets.js';
import type { Clock } from '../clock/clock.js';
import { bindError } from './bind-error.js';
import type { DatagramSocket, SocketOptions } from './datagram-socket.js';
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
  readonly local: Readonly<Place>;
  readonly options: SocketOptions;
  readonly queue: PacketQueue;
}

/** Hosts on one subnet of 256 addresses, in the time of the given clock. The same seed gives the same faults. */
export class SimulatedNetwork {
  /** Holds between any two hosts, and may be changed at any time. A host reaches itself at once. */
  readonly conditions: LinkConditions;
  private bindings: readonly Binding[] = [];
  /** By the host at each end, the sender first. */
  private readonly links = new Map<number, Map<number, Partial<LinkConditions>>>();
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
    let firstS = Infinity;
    for (let i = 0; i < this.bindings.length; i++) firstS = Math.min(firstS, this.bindings[i].queue.nextArrivalS);
    return firstS;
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
      send: (bytes, length, to) => this.send(binding, new Uint8Array(bytes.subarray(0, length)), to),
      close: () => {
        this.bindings = this.bindings.filter((other) => other !== binding);
        binding.queue.clear();
      },
    };
  }

  /** Overrides the conditions in one direction, as for a path that is slower one way. */
  setLink(fromHost: number, toHost: number, conditions: Partial<LinkConditions>): void {
    this.links.set(fromHost, (this.links.get(fromHost) ?? new Map()).set(toHost, conditions));
  }

  /** Cuts these hosts off from the rest until `heal`. They still reach each other. */
  partition(hosts: readonly number[]): void {
    this.isolated = new Set(hosts);
  }

  heal(): void {
    this.isolated.clear();
  }

  private bind(host: number, options: SocketOptions): Binding {
    const neighbours = this.bindings.filter((other) => other.host === host);
    const local = { address: options.address ?? ANY_ADDRESS, port: options.port || freePort(neighbours) };
    if (![ANY_ADDRESS, host].includes(local.address) && !isLoopback(local.address)) {
      throw bindError(local, 'EADDRNOTAVAIL');
    }
    const clashes = (other: Binding): boolean =>
      (listensAt(other, local) || (local.address === ANY_ADDRESS && other.local.port === local.port)) &&
      !(options.reuseAddress && other.options.reuseAddress);
    if (neighbours.some(clashes)) throw bindError(local, 'EADDRINUSE');
    const binding = { host, local, options, queue: new PacketQueue() };
    this.bindings = [...this.bindings, binding];
    return binding;
  }

  private send(sender: Binding, bytes: Uint8Array, to: Readonly<Place>): boolean {
    const isBroadcast = to.address === BROADCAST_ADDRESS || to.address === (sender.host | 0xff);
    const host = isLoopback(to.address) ? sender.host : to.address;
    if (!this.bindings.includes(sender) || to.port === 0) return false;
    if (isBroadcast && !sender.options.broadcast) return false;
    if (isLoopback(sender.local.address) && host !== sender.host) return false;

    const address = sender.local.address || (isLoopback(to.address) ? LOOPBACK_ADDRESS : sender.host);
    const from = { address, port: sender.local.port };
    let newest: Binding | undefined;
    for (const other of this.bindings) {
      if (!listensAt(other, to)) continue;
      if (isBroadcast) this.carry(sender.host, other, from, bytes);
      else if (other.host === host) newest = other;
    }
    if (newest) this.carry(sender.host, newest, from, bytes);
    return true;
  }

  /** Queues each copy of a packet that gets through. */
  private carry(fromHost: number, { host, queue }: Binding, from: Readonly<Place>, bytes: Uint8Array): void {
    const nowS = this.clock.nowS();
    if (fromHost === host) {
      queue.add({ from, bytes, arrivalS: nowS });
      return;
    }
    const link = this.links.get(fromHost)?.get(host);
    const condition = (name: keyof LinkConditions): number => link?.[name] ?? this.conditions[name];
    if (this.isolated.has(fromHost) !== this.isolated.has(host) || this.random() < condition('loss')) return;
    for (let copies = this.random() < condition('duplication') ? 2 : 1; copies > 0; copies--) {
      const heldS = this.random() < condition('reordering') ? condition('reorderDelayS') : 0;
      queue.add({ from, bytes, arrivalS: nowS + (condition('delayS') + heldS + this.random() * condition('jitterS')) });
    }
  }

  /** A counter through an integer hash, from 0 up to 1. */
  private random(): number {
    this.randomState = (this.randomState + 0x9e3779b9) | 0;
    let bits = Math.imul(this.randomState ^ (this.randomState >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
}

function listensAt({ local }: Binding, to: Readonly<Place>): boolean {
  return local.port === to.port && (local.address === ANY_ADDRESS || local.address === to.address);
}

function freePort(bindings: readonly Binding[]): number {
  const taken = new Set(bindings.map(({ local }) => local.port));
  let port = FIRST_FREE_PORT;
  while (taken.has(port)) port++;
  return port;
}
