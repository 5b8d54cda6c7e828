// Loads the optional native addon (native/). Each call returns a count, or minus errno.
import { createRequire } from 'node:module';
import { messageOf } from '../../engine/errors.js';

export interface Addon {
  /** Stores the monotonic clock in `timeS[0]`. */
  now(timeS: Float64Array): number;
  /** Blocks until `deadlineS[0]` or input. Returns a bit for each descriptor that is readable or has failed. */
  waitUntil(deadlineS: Float64Array, descriptors: Int32Array, count: number): number;
  /** SCHED_FIFO for the calling thread, or normal scheduling for 0. */
  setPriority(priority: number): number;
  /** 1 if a daemon such as chrony keeps the wall clock right, else 0. */
  isClockSynced(): number;

  read(descriptor: number, bytes: Uint8Array, length: number): number;
  write(descriptor: number, bytes: Uint8Array, length: number): number;
  /** Returns an eventfd. */
  openEvent(): number;

  /** A peer is `[address, port]`. Binds to `local`, stores what was bound there, and returns the descriptor. */
  udpOpen(local: Int32Array, broadcast: number, reuseAddress: number): number;
  /** Returns the packet's whole length, and stores its arrival in `times[0]`. `times[1]` is the addon's own. */
  udpReceive(descriptor: number, bytes: Uint8Array, capacity: number, sender: Int32Array, times: Float64Array): number;
  udpSend(descriptor: number, bytes: Uint8Array, length: number, to: Int32Array): number;
  udpClose(descriptor: number): number;
}

/** There only if the ALSA headers were at hand. EPIPE means that the stream has stopped and can be started again. */
export interface AlsaAddon {
  /** `settings` is `[rateHz, period, buffer]`: first as wished, then as granted. Returns the stream's number. */
  pcmOpen(name: string, isPlayback: number, settings: Int32Array): number;
  pcmClose(stream: number): number;
  /** Stops and empties it. */
  pcmPrepare(stream: number): number;
  pcmStart(stream: number): number;
  pcmWait(stream: number, timeoutMs: number): number;
  /** Stores `[monotonicS, available, delay]`, all of one instant. */
  pcmStatus(stream: number, status: Float64Array): number;
  pcmSkip(stream: number, samples: number): number;
  pcmRead(stream: number, first: Float32Array, second: Float32Array, samples: number): number;
  pcmWrite(stream: number, samples: Float32Array, from: number, to: number): number;
}

// The same path leads there from src/ and from dist/.
const ADDON_PATH = '../../../dist/native/timekeeper.node';

function load(): Addon | string {
  if (process.env.TIMEKEEPER_NO_ADDON) return 'TIMEKEEPER_NO_ADDON is set';
  if (process.platform !== 'linux') return 'it needs Linux';
  try {
    return createRequire(import.meta.url)(ADDON_PATH);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND' ? 'it was not built' : messageOf(error);
  }
}

const loaded = load();

export const addon: Addon | null = typeof loaded === 'string' ? null : loaded;
export const alsaAddon: AlsaAddon | null = addon && 'pcmOpen' in addon ? (addon as Addon & AlsaAddon) : null;
/** Why there is no addon, or null if there is one. */
export const addonProblem: string | null = typeof loaded === 'string' ? loaded : null;
export const ADDON_REMEDY =
  'Install a C compiler and the ALSA headers (on Debian: apt install build-essential libasound2-dev), then install or build TimeKeeper again.';
