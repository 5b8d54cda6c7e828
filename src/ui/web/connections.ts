// The bounds on connections, in number and in time.
import { createServer, IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';

export const MAX_CONNECTIONS = 400;
const IDLE_MS = 30_000;
/** Time for the answer to the change that moved the console. */
const PARTING_MS = 1000;

const LIMITS = {
  headersTimeout: 10_000,
  requestTimeout: 600_000,
  connectionsCheckingInterval: 2000,
  keepAliveTimeout: 15_000,
};

/** Java's client and `curl --http2` offer to upgrade to HTTP/2, and Node would hand such a request to the stream. */
class WebSocketOnlyUpgrade extends IncomingMessage {
  private offered?: boolean;

  get upgrade(): boolean {
    return this.offered === true && /^websocket$/i.test(this.headers.upgrade ?? '');
  }

  set upgrade(offered: boolean) {
    this.offered = offered;
  }
}

export class Connections {
  /** Oldest first, each with the server that took it. */
  private readonly open = new Map<Socket, Server>();
  private readonly streams = new WeakSet<Duplex>();

  makeServer(serve: RequestListener): Server {
    const server = createServer({ ...LIMITS, IncomingMessage: WebSocketOnlyUpgrade }, serve).setTimeout(IDLE_MS);
    return server.on('connection', (socket) => this.admit(socket, server));
  }

  /** Streams have a bound of their own, and are not pushed out by other connections. */
  markStream(socket: Duplex): void {
    this.streams.add(socket);
  }

  /** Soon ends the connections to a place that the console has left. */
  dropLeftBehind(): void {
    setTimeout(() => {
      for (const [socket, server] of this.open) if (!server.listening) socket.destroy();
    }, PARTING_MS).unref();
  }

  closeAll(): void {
    for (const socket of this.open.keys()) socket.destroy();
  }

  private admit(socket: Socket, server: Server): void {
    if (this.open.size >= MAX_CONNECTIONS) this.makeRoom();
    this.open.set(socket, server);
    socket.once('close', () => this.open.delete(socket));
  }

  /** Refusing the newcomer would let one client keep everyone out, so the address that holds most loses its oldest. */
  private makeRoom(): void {
    const byAddress = new Map<string | undefined, Socket[]>();
    for (const socket of this.open.keys()) {
      if (this.streams.has(socket)) continue;
      const held = byAddress.get(socket.remoteAddress) ?? [];
      held.push(socket);
      byAddress.set(socket.remoteAddress, held);
    }
    const [[oldest] = []] = [...byAddress.values()].sort((a, b) => b.length - a.length);
    if (!oldest) return;
    this.open.delete(oldest);
    oldest.destroy();
  }
}
