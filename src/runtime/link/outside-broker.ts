import { formatPlace, type Place } from '../../engine/network/address.js';
import { BackOff } from './back-off.js';
import { BrokerConnection } from './broker-connection.js';
import type { BusListener, HostBus } from './bus.js';
import { newId } from './identity.js';

/** A host's place on a broker such as Mosquitto. */
export class OutsideBroker implements HostBus {
  problem: string | null = null;
  private connection: BrokerConnection | null = null;
  private filter = '';
  private readonly backOff = new BackOff();

  constructor(
    private readonly broker: Readonly<Place>,
    private readonly listener: BusListener,
  ) {}

  tend(filter: string, nowS: number): void {
    if (filter !== this.filter) void this.close();
    this.filter = filter;
    const { connection } = this;
    if (connection?.state === 'open') {
      this.problem = null;
      this.backOff.reset();
    } else if (connection?.state !== 'opening' && this.backOff.allows(nowS)) {
      const reason = connection?.problem;
      if (reason) this.problem = `The broker at ${formatPlace(this.broker)} cannot be used (${reason})`;
      this.connection = new BrokerConnection(this.broker, { clientId: newId() }, [filter], this.listener);
    }
  }

  publish(topic: string, payload: Buffer): void {
    this.connection?.publish(topic, payload);
  }

  async close(): Promise<void> {
    await this.connection?.close();
  }
}
