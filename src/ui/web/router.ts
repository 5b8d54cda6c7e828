// Finds a request's route, applies the guards, and turns what the route returns or throws into an answer.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { InputError, messageOf, quote } from '../../engine/errors.js';
import { SettingError } from '../../engine/settings/change.js';
import { type ConsoleBox, HttpError, isGuarded, Reply, type Route } from './api.js';
import { bodyOf } from './body.js';
import { pageFile } from './page-files.js';
import { bearerOf, callerOf, type PinGuard } from './pin-guard.js';
import { checkSite } from './site-check.js';

const JSON_HEADERS = { 'content-type': 'application/json; charset=utf-8' };
const COMMON_HEADERS = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' };
/** How long the rest of a refused body is thrown away, so that its sender gets to read the refusal. */
const LINGER_MS = 2000;

export function splitTarget({ url = '' }: IncomingMessage): [path: string, query: URLSearchParams] {
  const mark = url.indexOf('?');
  return mark < 0 ? [url, new URLSearchParams()] : [url.slice(0, mark), new URLSearchParams(url.slice(mark))];
}

function patternOf(path: string): RegExp {
  return new RegExp(`^${path.replaceAll('.', '\\.').replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}$`);
}

function decoded(groups: Readonly<Record<string, string>> = {}): Record<string, string> {
  try {
    return Object.fromEntries(Object.entries(groups).map(([name, text]) => [name, decodeURIComponent(text)]));
  } catch {
    throw new InputError('the path is not valid percent-encoded UTF-8');
  }
}

function statusOf(error: unknown): number {
  if (error instanceof HttpError) return error.status;
  if (error instanceof InputError) return 400;
  return error instanceof Error && error.name === 'StorageError' ? 507 : 500;
}

export function replyToError(error: unknown): Reply {
  const body = { error: messageOf(error), key: error instanceof SettingError ? error.key : undefined };
  const headers = error instanceof HttpError ? error.headers : {};
  return new Reply(JSON.stringify(body), { ...JSON_HEADERS, ...headers }, statusOf(error));
}

function discardRest(message: IncomingMessage): void {
  const timer = setTimeout(() => message.complete || message.socket.destroy(), LINGER_MS).unref();
  message.once('end', () => clearTimeout(timer)).resume();
}

export class Router {
  private readonly table: readonly { readonly route: Route; readonly pattern: RegExp }[];

  constructor(
    routes: readonly Route[],
    private readonly box: ConsoleBox,
    private readonly guard: PinGuard,
  ) {
    this.table = routes.map((route) => ({ route, pattern: patternOf(route.path) }));
  }

  async serve(message: IncomingMessage, response: ServerResponse): Promise<void> {
    const { status, headers, body } = await this.answer(message).catch(replyToError);
    try {
      response.writeHead(status, { ...COMMON_HEADERS, ...headers, 'content-length': Buffer.byteLength(body) });
      response.end(body);
    } catch {
      response.destroy();
    }
    const hasBody = 'content-length' in message.headers || 'transfer-encoding' in message.headers;
    if (hasBody && !message.complete) discardRest(message);
  }

  private async answer(message: IncomingMessage): Promise<Reply> {
    checkSite(message.headers, this.box.settings.current['web.names']);
    const [path, query] = splitTarget(message);
    const method = message.method === 'HEAD' ? 'GET' : message.method;
    const found = this.table.find(({ route, pattern }) => route.method === method && pattern.test(path));
    if (!found) return this.answerUnrouted(message, path, method);
    const { route, pattern } = found;
    if (isGuarded(route)) this.guard.check(callerOf(message), bearerOf(message));
    const params = decoded(pattern.exec(path)?.groups);
    const result = await route.handle({ params, query, message, ...bodyOf(message, route.takes?.maxBytes) });
    return result instanceof Reply ? result : new Reply(JSON.stringify(result ?? {}), JSON_HEADERS);
  }

  private async answerUnrouted(message: IncomingMessage, path: string, method?: string): Promise<Reply> {
    const allow = this.table.flatMap(({ route, pattern }) => (pattern.test(path) ? [route.method] : [])).join(', ');
    if (allow) throw new HttpError(405, `${quote(path)} takes ${allow}`, { allow });
    const file = method === 'GET' ? await pageFile(path, message.headers) : undefined;
    if (file) return file;
    throw new HttpError(404, `there is nothing at ${quote(path)}; /api/openapi.json lists the routes`);
  }
}
