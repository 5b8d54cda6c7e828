/** A monotonic clock. Every driver stamps with it, and all threads of a process read the same one. */
export interface Clock {
  nowS(): number;
  /** Blocks the calling thread. Returns at once for an instant that has passed. */
  sleepUntil(monotonicS: number): void;
}
