/** Restarts the computer unless it is fed. It is armed from the moment that it is opened. */
export interface Watchdog {
  /** Does not block. Feed it every few seconds at most: a Pi's waits 15 s. */
  feed(): void;
  /** Disarms it. A process that ends without this leaves it armed. */
  close(): void;
}
