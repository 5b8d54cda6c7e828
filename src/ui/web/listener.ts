// The console's place on the network, and moving it without leaving the operator with none.
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { messageOf } from '../../engine/errors.js';
import type { Endpoint } from '../../engine/network/address.js';
import { SettingError } from '../../engine/settings/change.js';

export const LOOPBACK = '127.0.0.1';

function explain(error: unknown, { host, port }: Endpoint): SettingError {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'EADDRINUSE') return new SettingError('web.port', `port ${port} is in use by another program`);
  if (code === 'EACCES') return new SettingError('web.port', `this user may not open port ${port}`);
  const reason = code === 'EADDRNOTAVAIL' ? 'it is not an address of this machine' : messageOf(error);
  return new SettingError('web.host', `cannot listen on ${host}: ${reason}`);
}

async function listen(server: Server, place: Endpoint): Promise<void> {
  try {
    await once(server.listen(place.port, place.host === 'localhost' ? LOOPBACK : place.host), 'listening');
  } catch (error) {
    throw explain(error, place);
  }
}

export class Listener {
  /** Where it listens now. The port is never 0. */
  place: Endpoint | undefined;
  private server: Server | undefined;

  constructor(private readonly makeServer: () => Server) {}

  get url(): string {
    const { host = LOOPBACK, port = 0 } = this.place ?? {};
    const reachable = ['0.0.0.0', '::', 'localhost'].includes(host) ? LOOPBACK : host;
    return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
  }

  /** Throws a SettingError if it could not move there. */
  async probe(wanted: Endpoint): Promise<void> {
    if (this.isAt(wanted)) return;
    const trial = createServer();
    await listen(trial, { host: wanted.host, port: wanted.port === this.place?.port ? 0 : wanted.port });
    await once(trial.close(), 'close');
  }

  /** Open connections carry on. Throws a SettingError, and stays where it was, if the place cannot be had. */
  async moveTo(wanted: Endpoint): Promise<void> {
    if (this.isAt(wanted)) return;
    await this.probe(wanted);
    const before = this.place;
    // Two listeners cannot share a port, so the old one goes first.
    this.close();
    try {
      await this.open({ host: wanted.host, port: wanted.port || (before?.port ?? 0) });
    } catch (error) {
      if (before) await this.open(before);
      throw error;
    }
  }

  close(): void {
    this.server?.close();
    this.server = undefined;
    this.place = undefined;
  }

  private isAt({ host, port }: Endpoint): boolean {
    return host === this.place?.host && (port === 0 || port === this.place.port);
  }

  private async open(place: Endpoint): Promise<void> {
    const server = this.makeServer();
    await listen(server, place);
    // Running out of descriptors fails one accept, and must not end the process.
    this.server = server.on('error', () => undefined);
    this.place = { host: place.host, port: (server.address() as AddressInfo).port };
  }
}
