import { connect, type Socket } from 'node:net';
import { type IClientOptions, MqttClient } from 'mqtt';
import { LINK_TIMES } from '../../engine/link/limits.js';
import { formatAddress, type Place } from '../../engine/network/address.js';
import type { Bus, BusListener } from './bus.js';

const CONNECT_TIMEOUT_MS = 5000;

/** One try at a broker. It never reconnects, since each connection needs a new ticket. */
export class BrokerConnection implements Bus {
  state: 'opening' | 'open' | 'closed' = 'opening';
  /** Why it closed, if that is known. */
  problem: string | null = null;
  private readonly socket: Socket;
  private readonly client: MqttClient;
  /** As of the last `publish`. */
  private bytesRead = 0;
  private wasUnanswered = 0;

  constructor(broker: Readonly<Place>, login: IClientOptions, filters: string[], listener: BusListener) {
    this.socket = connect({ host: formatAddress(broker.address), port: broker.port, noDelay: true });
    this.client = new MqttClient(() => this.socket, {
      ...login,
      protocolVersion: 4,
      keepalive: 2 * LINK_TIMES.heartbeatS,
      connectTimeout: CONNECT_TIMEOUT_MS,
      reconnectPeriod: 0,
      // The cache is a buffer for each of 65,536 numbers.
      writeCache: false,
      timerVariant: 'native',
    });
    this.client.on('message', listener);
    this.client.on('error', (error) => this.fail(error));
    this.client.on('close', () => void this.close());
    this.client.on('connect', () => {
      this.client.subscribe(filters, (error) => {
        if (error) this.fail(error);
        else if (this.state === 'opening') this.state = 'open';
      });
    });
  }

  get localAddress(): string {
    return this.socket.localAddress ?? '';
  }

  /** How many messages have been published since a byte last came. */
  get unanswered(): number {
    return this.socket.bytesRead > this.bytesRead ? 0 : this.wasUnanswered;
  }

  publish(topic: string, payload: Buffer): void {
    if (this.state !== 'open') return;
    // At QoS 0 the library takes only a ping's answer for a sign of life, and that may be queued behind a large show.
    if (this.unanswered === 0) this.client.reschedulePing();
    this.wasUnanswered = this.unanswered + 1;
    this.bytesRead = this.socket.bytesRead;
    this.client.publish(topic, payload);
  }

  /** Without a DISCONNECT, so that the broker sends the will. */
  async close(): Promise<void> {
    if (this.state === 'closed') return;
    this.state = 'closed';
    this.client.end(true);
    this.socket.destroy();
  }

  private fail(error: Error): void {
    this.problem ??= error.message;
    void this.close();
  }
}
