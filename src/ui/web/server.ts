// The web console and the API. What only some requests need is loaded by the first of them, so the box starts sooner.
import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Endpoint } from '../../engine/network/address.js';
import { applyPatch, type SettingsPatch } from '../../engine/settings/change.js';
import { type ApiModule, type ConsoleBox, HttpError, type PanelViews, type Route, STREAM_PATH } from './api.js';
import { Connections } from './connections.js';
import { Listener } from './listener.js';
import { MODULES } from './modules/index.js';
import { PinGuard } from './pin-guard.js';
import { Placement, placeOf } from './placement.js';
import { Router, replyToError, splitTarget } from './router.js';
import { checkSite } from './site-check.js';
import type { Stream } from './stream.js';

export interface WebServer {
  /** Where a browser on this machine finds it now, such as `http://127.0.0.1:8012`. */
  readonly url: string;
  /** The address and port that it listens on now. */
  readonly place: Endpoint | undefined;
  close(): Promise<void>;
}

function refuseUpgrade(socket: Duplex, error: unknown): void {
  const { status, body } = replyToError(error);
  const headers = `connection: close\r\ncontent-type: application/json\r\ncontent-length: ${Buffer.byteLength(body)}`;
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${body}`, () => socket.destroy());
}

class ConsoleServer implements WebServer {
  private readonly connections = new Connections();
  private readonly listener = new Listener(() =>
    this.connections
      .makeServer((message, response) => this.router.serve(message, response))
      .on('upgrade', (message, socket, head) => {
        socket.on('error', () => socket.destroy());
        this.upgrade(message, socket, head).catch((error) => refuseUpgrade(socket, error));
      }),
  );
  private readonly placement: Placement;
  private readonly guard: PinGuard;
  private readonly modules: readonly ApiModule[];
  private readonly router: Router;
  private stream: Promise<Stream> | undefined;

  constructor(
    private readonly box: ConsoleBox,
    panel: PanelViews | null,
    extra: readonly ApiModule[],
  ) {
    const checkMove = async (patch: SettingsPatch): Promise<void> => {
      if ('web.host' in patch || 'web.port' in patch)
        await this.listener.probe(placeOf(applyPatch(box.settings.current, patch)));
    };
    this.placement = new Placement(box, this.listener, () => this.connections.dropLeftBehind());
    this.guard = new PinGuard(box.settings);
    this.modules = [...MODULES.map((make) => make({ box, panel, checkMove })), ...extra];
    this.router = new Router(this.routes(), box, this.guard);
  }

  get url(): string {
    return this.listener.url;
  }

  get place(): Endpoint | undefined {
    return this.listener.place;
  }

  start(): Promise<void> {
    return this.placement.start();
  }

  async close(): Promise<void> {
    await this.placement.stop();
    this.connections.closeAll();
    for (const module of this.modules) module.close?.();
  }

  private topics(): NonNullable<ApiModule['topics']> {
    return this.modules.flatMap((module) => module.topics ?? []);
  }

  private routes(): Route[] {
    return [
      ...this.modules.flatMap((module) => module.routes),
      {
        method: 'GET',
        path: '/api/openapi.json',
        summary: 'The OpenAPI description of all this.',
        handle: async () => (await import('./openapi.js')).describeApi(this.routes(), this.topics()),
      },
    ];
  }

  private async upgrade(message: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    checkSite(message.headers, this.box.settings.current['web.names']);
    const [path, query] = splitTarget(message);
    if (path !== STREAM_PATH) throw new HttpError(404, `the stream is at ${STREAM_PATH}`);
    this.stream ??= import('./stream.js').then(({ Stream }) => new Stream(this.topics(), this.guard));
    (await this.stream).accept(message, socket, head, query);
    this.connections.markStream(socket);
  }
}

/** Resolves once it serves. `extra` modules are served beside the usual ones. */
export async function startWebServer(
  box: ConsoleBox,
  panel: PanelViews | null,
  extra: readonly ApiModule[] = [],
): Promise<WebServer> {
  const server = new ConsoleServer(box, panel, extra);
  try {
    await server.start();
    return server;
  } catch (error) {
    await server.close();
    throw error;
  }
}
