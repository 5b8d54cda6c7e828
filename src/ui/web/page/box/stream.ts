// The page's one WebSocket. It subscribes to the topics that are on show, and knows how old its news is.
import type { Access, StreamMessage } from '../../messages.js';
import { Observable, useValue } from './observable.js';
import { pin } from './pin.js';

/** Status comes ten times a second, so this much silence is no accident. */
const LOST_AFTER_MS = 1500;
const RECONNECT_AFTER_MS = 5000;
const RETRY_MS = 1000;
/** Lets the estimate of the box's clock follow one that runs slow. */
const CLOCK_SLACK_MS = 0.1;

export type Contact = 'connecting' | 'live' | 'lost';

export const contact: Observable<Contact> = new Observable<Contact>('connecting');
export const access: Observable<Access> = new Observable<Access>({ pinNeeded: false, allowed: false });

interface Subscription {
  readonly latest: Observable<unknown>;
  readonly merge?: (before: never, news: never) => unknown;
}

const subscriptions = new Map<string, Subscription>();
let socket: WebSocket | undefined;
let connectedAtMs = 0;
/** This page's clock less the box's, judged from the message that came quickest. */
let clockOffsetMs = Number.POSITIVE_INFINITY;
let statusMadeAtMs = performance.now();

/** The time since the box made the last status, including any that it spent in a queue. */
export function statusAgeMs(): number {
  return performance.now() - statusMadeAtMs;
}

function send(message: object): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

function subscribe(): void {
  for (const { latest } of subscriptions.values()) if (!latest.watched) latest.set(undefined);
  const watched = [...subscriptions].filter(([, { latest }]) => latest.watched && !document.hidden);
  send({ subscribe: ['status', ...watched.map(([name]) => name)] });
}

/** A topic's latest message. With `merge`, each message after the first is folded into what came before. */
export function topic<Data>(name: string, merge?: (before: Data, news: Data) => Data): Observable<Data | undefined> {
  const subscription = subscriptions.get(name) ?? {
    latest: new Observable<unknown>(undefined, () => setTimeout(subscribe)),
    merge,
  };
  subscriptions.set(name, subscription);
  return subscription.latest as Observable<Data | undefined>;
}

/** Subscribes for as long as the component is shown. Undefined until the first message. */
export function useTopic<Data>(name: string): Data | undefined {
  return useValue(topic<Data>(name));
}

function receive({ topic: name, atMs, first, data }: StreamMessage): void {
  if (name === 'access') access.set(data as Access);
  // Offering a stale PIN again would only use up guesses.
  if (name === 'error' && (data as { status: number }).status === 401) pin.set('');
  if (name === 'status') {
    clockOffsetMs = Math.min(clockOffsetMs + CLOCK_SLACK_MS, performance.now() - atMs);
    statusMadeAtMs = atMs + clockOffsetMs;
    contact.set(statusAgeMs() < LOST_AFTER_MS ? 'live' : 'lost');
  }
  const { latest, merge } = subscriptions.get(name) ?? {};
  if (!merge || first) latest?.set(data);
  // News that was on its way when the topic was given up has nothing to be folded into.
  else if (latest?.value) latest.set(merge(latest.value as never, data as never));
}

function connect(): void {
  if (socket) {
    socket.onclose = socket.onmessage = null;
    socket.close();
  }
  connectedAtMs = performance.now();
  clockOffsetMs = Number.POSITIVE_INFINITY;
  socket = new WebSocket(new URL('api/stream', location.href.replace(/^http/, 'ws')));
  socket.onopen = () => {
    send({ pin: pin.value });
    subscribe();
  };
  socket.onmessage = ({ data }) => receive(JSON.parse(data));
  socket.onclose = () => contact.set('lost');
}

function checkContact(): void {
  const patienceMs = contact.value === 'connecting' ? RECONNECT_AFTER_MS : LOST_AFTER_MS;
  if (statusAgeMs() > patienceMs) contact.set('lost');
  const triedMs = performance.now() - connectedAtMs;
  // A pulled cable closes nothing, so a silent socket is given up too.
  const silent = Math.min(statusAgeMs(), triedMs) > RECONNECT_AFTER_MS;
  if (silent || (socket?.readyState === WebSocket.CLOSED && triedMs > RETRY_MS)) connect();
}

export function openStream(): void {
  connect();
  setInterval(checkContact, 200);
  pin.watch(() => send({ pin: pin.value }));
  document.addEventListener('visibilitychange', subscribe);
}
