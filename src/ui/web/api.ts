// What a module of the API is made of. The same records drive dispatch, the guards and the OpenAPI description.
import type { IncomingMessage } from 'node:http';
import type { SettingsPatch } from '../../engine/settings/change.js';
import type { Box, SettingsService } from '../box.js';
import type { PanelView } from '../panel-view.js';

export const STREAM_PATH = '/api/stream';

export interface ConsoleSettings extends SettingsService {
  /** The box's data folder. */
  readonly folder: string;
  changeForThisRun(patch: SettingsPatch): Promise<void>;
  unstoredKeys(): string[];
  backup(): string;
  restore(bytes: Uint8Array): Promise<string[]>;
}

export interface ConsoleBox extends Box {
  readonly settings: ConsoleSettings;
}

export interface PanelViews {
  /** For a client that may change things. It can show the PIN. */
  readonly view: PanelView;
  readonly guestView: PanelView;
}

export interface WebContext {
  readonly box: ConsoleBox;
  readonly panel: PanelViews | null;
  /** Throws a SettingError if the console could not move to where `patch` puts it. */
  checkMove(patch: SettingsPatch): Promise<void>;
}

/** JSON Schema, as OpenAPI 3.1 has it. */
export type Schema = Readonly<Record<string, unknown>>;

export interface Content {
  /** JSON unless it is given. */
  readonly type?: string;
  readonly schema?: Schema;
  /** Of a request; 64 KiB unless it is given. */
  readonly maxBytes?: number;
}

export interface ApiRequest {
  /** The parts of the path that the route names in braces, decoded. */
  readonly params: Readonly<Record<string, string>>;
  readonly query: URLSearchParams;
  readonly message: IncomingMessage;
  /** The body as a JSON object. */
  json(): Promise<Record<string, unknown>>;
  bytes(): Promise<Buffer>;
  /** The body piece by piece, for one too large to hold. */
  chunks(): AsyncIterable<Buffer>;
}

export interface Route {
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Such as `/api/presets/{name}`. */
  readonly path: string;
  readonly summary: string;
  /** Whether it needs the PIN. By default everything but GET does. */
  readonly guarded?: boolean;
  /** Each parameter's help. */
  readonly query?: Readonly<Record<string, string>>;
  readonly takes?: Content;
  readonly gives?: Content;
  /** Returns (or resolves with) a Reply, or anything else to send it as JSON. An InputError becomes a 400. */
  handle(request: ApiRequest): unknown;
}

/** One subject on the WebSocket. It is read once for all its subscribers, and not at all while it has none. */
export interface Topic {
  readonly name: string;
  readonly summary: string;
  /** The stream's tick of 50 ms is the least. */
  readonly everyMs: number;
  /** Whether only a client that could change things may see it. */
  readonly guarded?: boolean;
  /** Whether it is sent even when it has not changed, so that silence means a lost connection. */
  readonly steady?: boolean;
  /** The next message. It is not sent if it is undefined, or the same as the last. */
  read(): unknown;
  /** A new subscriber's first message, for a topic whose `read` gives only what is new. */
  opening?(): unknown;
}

export interface ApiModule {
  readonly routes: readonly Route[];
  readonly topics?: readonly Topic[];
  close?(): void;
}

/** An answer that is not plain JSON. */
export class Reply {
  constructor(
    readonly body: string | Uint8Array,
    readonly headers: Readonly<Record<string, string>>,
    readonly status = 200,
  ) {}
}

/** A file that a browser saves. */
export function download(fileName: string, type: string, body: string | Uint8Array): Reply {
  const safeName = fileName.replace(/[^\w.-]+/g, '_');
  return new Reply(body, { 'content-type': type, 'content-disposition': `attachment; filename="${safeName}"` });
}

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message);
  }
}

export function isGuarded(route: Route): boolean {
  return route.guarded ?? route.method !== 'GET';
}
