// The WebSocket stream. Each topic is read and encoded once, however many consoles are open.
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer } from 'ws';
import { InputError, messageOf, quote } from '../../engine/errors.js';
import { HttpError, type Topic } from './api.js';
import { parseObject } from './body.js';
import { bearerOf, callerOf, type PinGuard } from './pin-guard.js';
import { encodeMessage, StreamClient } from './stream-client.js';

export const MAX_STREAMS = 128;
const MAX_STREAMS_AN_ADDRESS = 64;
const MAX_MESSAGE_BYTES = 4096;
const TICK_MS = 50;
const TICKS_A_SECOND = 1000 / TICK_MS;
const TICKS_A_PING = 10 * TICKS_A_SECOND;

/** A topic's messages, made at most once a tick. */
class Feed {
  private lastJson: string | undefined;
  private readAtTick = -1;
  private readInPeriod = -1;
  private news: Buffer | undefined;

  constructor(readonly topic: Topic) {}

  opening(): Buffer | undefined {
    const json = this.jsonOf(() => (this.topic.opening ? this.topic.opening() : this.topic.read()));
    // If the topic goes back to its last value before the next tick, this subscriber still needs to hear it.
    if (json !== this.lastJson) this.lastJson = undefined;
    return json === undefined ? undefined : encodeMessage(this.topic.name, json, true);
  }

  newsAt(tick: number): Buffer | undefined {
    if (tick === this.readAtTick) return this.news;
    // Judged by the clock, so that when ticks come late it is the fastest topics that slow down.
    const period = Math.floor(performance.now() / this.topic.everyMs);
    if (period === this.readInPeriod && this.topic.everyMs > TICK_MS) return undefined;
    this.readInPeriod = period;
    const json = this.jsonOf(() => this.topic.read());
    const repeated = json === this.lastJson && !this.topic.steady;
    this.news = json === undefined || repeated ? undefined : encodeMessage(this.topic.name, json);
    this.readAtTick = tick;
    this.lastJson = json;
    return this.news;
  }

  /** One topic's fault must not end the others, or the box. Its route shows the error. */
  private jsonOf(read: () => unknown): string | undefined {
    try {
      return JSON.stringify(read());
    } catch {
      return undefined;
    }
  }
}

export class Stream {
  private readonly server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: MAX_MESSAGE_BYTES,
  });
  private readonly feeds: ReadonlyMap<string, Feed>;
  private readonly clients = new Set<StreamClient>();
  private timer: NodeJS.Timeout | undefined;
  private tick = 0;

  constructor(
    topics: readonly Topic[],
    private readonly guard: PinGuard,
  ) {
    this.feeds = new Map(topics.map((topic) => [topic.name, new Feed(topic)]));
  }

  /** Throws, before anything is written, if the client cannot be taken. */
  accept(message: IncomingMessage, socket: Duplex, head: Buffer, query: URLSearchParams): void {
    const caller = callerOf(message);
    const fromThere = [...this.clients].filter((client) => client.caller.address === caller.address).length;
    if (this.clients.size >= MAX_STREAMS || (!caller.local && fromThere >= MAX_STREAMS_AN_ADDRESS))
      throw new HttpError(503, 'too many consoles are open');
    const subscribe = [...this.topicsOf((query.get('topics') ?? 'status').split(',').filter(Boolean))];
    this.server.handleUpgrade(message, socket, head, (webSocket) => {
      const client = new StreamClient(webSocket, socket, caller, this.guard);
      this.clients.add(client);
      this.timer ??= setInterval(() => this.step(), TICK_MS);
      webSocket.on('close', () => this.remove(client));
      webSocket.on('message', (bytes: Buffer) => client.countMessage() && this.obey(client, () => parseObject(bytes)));
      this.obey(client, () => ({ subscribe, pin: bearerOf(message) }));
    });
  }

  private remove(client: StreamClient): void {
    this.clients.delete(client);
    if (this.clients.size > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private topicsOf(names: unknown): Set<string> {
    if (!Array.isArray(names) || !names.every((name) => typeof name === 'string'))
      throw new InputError('subscribe takes a list of topics');
    const unknown = names.find((name) => !this.feeds.has(name));
    if (unknown === undefined) return new Set(names);
    throw new InputError(`${quote(unknown)} is not one of the topics ${[...this.feeds.keys()].join(', ')}`);
  }

  private obey(client: StreamClient, read: () => Record<string, unknown>): void {
    try {
      const { subscribe, pin } = read();
      if (subscribe !== undefined) client.wanted = this.topicsOf(subscribe);
      for (const name of client.opened) if (!client.wanted.has(name)) client.opened.delete(name);
      if (pin !== undefined) client.offerPin(String(pin));
    } catch (error) {
      const status = error instanceof HttpError ? error.status : 400;
      client.send(encodeMessage('error', JSON.stringify({ status, error: messageOf(error) })));
    }
  }

  private step(): void {
    this.tick++;
    for (const client of this.clients) {
      client.inOneWrite(() => this.serve(client));
      if (this.tick % TICKS_A_SECOND === 0) client.startSecond();
      if (this.tick % TICKS_A_PING === 0) client.ping();
    }
  }

  private serve(client: StreamClient): void {
    const allowed = client.checkAccess();
    for (const name of client.wanted) {
      const feed = this.feeds.get(name);
      if (!feed || (feed.topic.guarded && !allowed)) {
        client.opened.delete(name);
        continue;
      }
      const news = feed.newsAt(this.tick);
      const message = client.opened.has(name) ? news : feed.opening();
      client.opened.add(name);
      if (message) client.send(message);
    }
  }
}
