import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import { Aedes, type AedesPublishPacket } from 'aedes';
import { DeviceError } from '../../drivers/device-error.js';
import { messageOf } from '../../engine/errors.js';
import { MAX_CLIENTS } from '../../engine/link/limits.js';
import { formatAddress, formatPlace, type Place } from '../../engine/network/address.js';
import type { BusListener, HostBus } from './bus.js';
import type { Ticket } from './ticket.js';

/** What someone who has shown no ticket may use: connections in all, and bytes and time for each. */
const MAX_STRANGERS = 256;
const MAX_STRANGER_BYTES = 2048;
const STRANGER_MS = 3000;
/** What waits for a client that has stopped reading takes memory, so it is let go. */
const DRAIN_MS = 30_000;

export interface BrokerHooks {
  readonly listener: BusListener;
  admits(ticket: Ticket): boolean;
  /** A connection has ended without having been let in. */
  onRefused(): void;
}

/** aedes on a TCP port, open only to those with a ticket. */
export class EmbeddedBroker implements HostBus {
  readonly problem = null;
  private readonly aedes: Aedes;
  private readonly server: Server;
  /** Oldest first. */
  private readonly strangers = new Set<Socket>();
  private topic = '';

  static async open(local: Readonly<Place>, hooks: BrokerHooks): Promise<EmbeddedBroker> {
    const broker = new EmbeddedBroker(hooks);
    await broker.aedes.listen();
    try {
      await once(broker.server.listen(local.port, formatAddress(local.address)), 'listening');
      return broker;
    } catch (error) {
      await broker.close();
      throw new DeviceError(`TCP ${formatPlace(local)}`, messageOf(error), 'Free the port, or change link.listen.');
    }
  }

  private constructor(private readonly hooks: BrokerHooks) {
    this.aedes = new Aedes({
      // With a limit, messages that wait for one slow client fill it, and hold up those for all the others.
      concurrency: 0,
      connectTimeout: STRANGER_MS,
      drainTimeout: DRAIN_MS,
      authenticate: (client, username = '', password, done) => {
        const isAdmitted = hooks.admits({ clientId: client.id, username, password: password?.toString() ?? '' });
        if (isAdmitted) this.strangers.delete(client.conn as Socket);
        done(null, isAdmitted);
      },
    });
    this.aedes.on('publish', ({ topic, payload }) => {
      if (topic === this.topic) hooks.listener(topic, Buffer.from(payload));
    });
    this.server = createServer({ noDelay: true }, (socket) => this.receive(socket));
    this.server.maxConnections = MAX_CLIENTS + MAX_STRANGERS + 1;
    // After the bind, what fails is one connection.
    this.server.on('error', () => {});
  }

  tend(topic: string): void {
    this.topic = topic;
  }

  publish(topic: string, payload: Buffer): void {
    this.aedes.publish({ cmd: 'publish', topic, payload, qos: 0, retain: false } as AedesPublishPacket, () => {});
  }

  async close(): Promise<void> {
    this.server.close();
    for (const socket of this.strangers) socket.destroy();
    await new Promise<void>((resolve) => this.aedes.close(resolve));
  }

  private receive(socket: Socket): void {
    const { strangers } = this;
    const turnAway = (stranger: Socket): void => {
      if (!strangers.delete(stranger)) return;
      stranger.destroy();
      this.hooks.onRefused();
    };
    // The oldest goes, so that idle connections cannot keep a real client out.
    if (strangers.size >= MAX_STRANGERS) turnAway(strangers.values().next().value as Socket);
    strangers.add(socket);
    socket.on('close', () => turnAway(socket));
    socket.on('readable', () => socket.bytesRead > MAX_STRANGER_BYTES && turnAway(socket));
    this.aedes.handle(socket);
  }
}
