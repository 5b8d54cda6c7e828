// The web console and the API.
import { createServer, type Server } from 'node:http';
import type { Socket } from 'node:net';
import { applyPatch } from '../../engine/settings/change.js';
import type { Endpoint } from '../../engine/settings/value.js';
import type { ApiModule, ConsoleBox, PanelViews, WebContext } from './api.js';
import { Listener } from './listener.js';
import { MODULES } from './modules/index.js';
import { PinGuard } from './pin-guard.js';
import { Placement, placeOf } from './placement.js';
import { Router } from './router.js';

export interface WebServer {
  /** Where a browser on this machine finds it now, such as `http://127.0.0.1:8012`. */
  readonly url: string;
  /** The address and port that it listens on now. */
  readonly place: Endpoint | undefined;
  close(): Promise<void>;
}

/** Resolves once it serves. `extra` is for modules that need more than the box to be made. */
export async function startWebServer(
  box: ConsoleBox,
  panel: PanelViews | null,
  extra: readonly ApiModule[] = [],
): Promise<WebServer> {
  const sockets = new Set<Socket>();
  const listener = new Listener(makeServer);
  const placement = new Placement(box, listener);
  const context: WebContext = {
    box,
    panel,
    checkMove: async (patch) => {
      if ('web.host' in patch || 'web.port' in patch)
        await listener.probe(placeOf(applyPatch(box.settings.current, patch)));
    },
  };
  const modules = [...MODULES.map((make) => make(context)), ...extra];
  const routes = modules.flatMap((module) => module.routes);
  const router = new Router(routes, box, new PinGuard(box.settings));

  function makeServer(): Server {
    return createServer((message, response) => router.serve(message, response)).on('connection', (socket) => {
      sockets.add(socket.once('close', () => sockets.delete(socket)));
    });
  }

  async function close(): Promise<void> {
    await placement.stop();
    for (const module of modules) module.close?.();
    for (const socket of sockets) socket.destroy();
  }

  await placement.start().catch((error) => close().then(() => Promise.reject(error)));
  return {
    get url(): string {
      return listener.url;
    },
    get place(): Endpoint | undefined {
      return listener.place;
    },
    close,
  };
}
