// How a show travels over the link. This file loads nothing else, so it costs a box with no link nothing.

const channels = new WeakMap<object, ShowChannel>();

/** The newest version of one JSON document, which the link carries and does not look into. */
export class ShowChannel {
  /** Undefined until there has been one. */
  document: unknown;
  private readonly listeners = { published: new Set<Listener>(), received: new Set<Listener>() };

  /**
   * Gives the link the whole show: at the start, and after each edit, whatever the box's role. Only a host or a standby
   * passes it on. Clients get the versions in order, but may skip one that is replaced at once.
   */
  publish(document: unknown): void {
    this.document = document;
    for (const listener of this.listeners.published) listener(document);
  }

  /** Calls `listener` with the host's show on joining, and after each edit. Returns a function that ends that. */
  onReceive(listener: Listener): () => void {
    this.listeners.received.add(listener);
    return () => void this.listeners.received.delete(listener);
  }

  /** For the link: the host has sent this. */
  receive(document: unknown): void {
    this.publish(document);
    for (const listener of this.listeners.received) listener(document);
  }

  /** For the link: there is a new version to serve. */
  onPublish(listener: Listener): () => void {
    this.listeners.published.add(listener);
    return () => void this.listeners.published.delete(listener);
  }
}

type Listener = (document: unknown) => void;

/** The box's one channel. It outlasts restarts of the link, and is there while the link is off. */
export function showChannelOf(box: object): ShowChannel {
  const channel = channels.get(box) ?? new ShowChannel();
  channels.set(box, channel);
  return channel;
}
