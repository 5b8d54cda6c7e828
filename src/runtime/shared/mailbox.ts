// Rare messages from the main thread to a worker whose event loop does not turn.
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';

const SENT = 0;
const HANDLED = 1;

export interface InboxHandle {
  readonly port: MessagePort;
  readonly counters: Int32Array;
}

export class Outbox<Message> {
  /** For the worker; its port must be transferred. */
  readonly handle: InboxHandle;
  private readonly port: MessagePort;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.handle = { port: port2, counters: new Int32Array(new SharedArrayBuffer(8)) };
  }

  send(message: Message): void {
    this.port.postMessage(message);
    Atomics.add(this.handle.counters, SENT, 1);
  }

  get sent(): number {
    return Atomics.load(this.handle.counters, SENT);
  }

  get handled(): number {
    return Atomics.load(this.handle.counters, HANDLED);
  }

  close(): void {
    this.port.close();
  }
}

export class Inbox<Message> {
  constructor(
    private readonly handle: InboxHandle,
    private readonly onMessage: (message: Message) => void,
  ) {}

  /** Handles the oldest message, and returns whether there was one. Finding none allocates nothing. */
  handleNext(): boolean {
    const { port, counters } = this.handle;
    if (Atomics.load(counters, SENT) === Atomics.load(counters, HANDLED)) return false;
    const received = receiveMessageOnPort(port);
    if (received) this.onMessage(received.message);
    Atomics.add(counters, HANDLED, 1);
    return true;
  }
}
