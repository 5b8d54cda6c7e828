// One WebSocket of the stream: what it wants, what it may see, and whether it keeps up.
import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import type { Access } from './messages.js';
import type { Caller, PinGuard } from './pin-guard.js';

/** A client this far behind is dropped. It reconnects to the present instead of being shown the past. */
const MAX_BACKLOG_BYTES = 2 ** 20;
const MAX_MESSAGES_A_SECOND = 100;

export function encodeMessage(topic: string, json: string, first = false): Buffer {
  const atMs = performance.now().toFixed(1);
  return Buffer.from(`{"topic":"${topic}","atMs":${atMs},${first ? '"first":true,' : ''}"data":${json}}`);
}

export class StreamClient {
  wanted: ReadonlySet<string> = new Set();
  /** The topics whose first message it has had. */
  readonly opened = new Set<string>();
  private provenPin: string | undefined;
  private toldAccess = '';
  private answeredPing = true;
  private messagesThisSecond = 0;

  constructor(
    private readonly webSocket: WebSocket,
    private readonly socket: Duplex,
    readonly caller: Caller,
    private readonly guard: PinGuard,
  ) {
    webSocket.on('pong', () => {
      this.answeredPing = true;
    });
    webSocket.on('ping', () => this.countMessage());
    webSocket.on('error', () => this.drop());
  }

  /** Throws as `PinGuard.check` does. */
  offerPin(pin: string): void {
    this.provenPin = undefined;
    if (pin === '' || !this.guard.isNeededBy(this.caller)) return;
    this.guard.check(this.caller, pin);
    this.provenPin = pin;
  }

  /** Asked before each batch, since a change of PIN shuts out those who gave the old one. */
  checkAccess(): boolean {
    const pinNeeded = this.guard.isNeededBy(this.caller);
    const access: Access = { pinNeeded, allowed: !pinNeeded || this.guard.stillHolds(this.provenPin) };
    const json = JSON.stringify(access);
    if (json !== this.toldAccess) this.send(encodeMessage('access', json));
    this.toldAccess = json;
    return access.allowed;
  }

  send(message: Buffer): void {
    if (this.webSocket.bufferedAmount > MAX_BACKLOG_BYTES) this.drop();
    else this.webSocket.send(message, { binary: false });
  }

  /** Whatever `work` sends leaves in one system call. */
  inOneWrite(work: () => void): void {
    this.socket.cork();
    try {
      work();
    } finally {
      this.socket.uncork();
    }
  }

  /** False, and the client is dropped, if it sends too fast. */
  countMessage(): boolean {
    if (++this.messagesThisSecond > MAX_MESSAGES_A_SECOND) this.drop();
    return this.messagesThisSecond <= MAX_MESSAGES_A_SECOND;
  }

  startSecond(): void {
    this.messagesThisSecond = 0;
  }

  /** Drops a client that has not answered the last one. */
  ping(): void {
    if (this.answeredPing) this.webSocket.ping();
    else this.drop();
    this.answeredPing = false;
  }

  drop(): void {
    this.webSocket.terminate();
  }
}
