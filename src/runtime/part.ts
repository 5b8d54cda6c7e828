// What wire tasks and main-thread services have in common: settings turn them on, and a failure stays their own.
import type { SettingKey, Settings } from '../engine/settings/schema.js';
import type { DeviceStatus, LogEntry } from '../ui/box.js';
import type { Counter } from './shared/reporter.js';

export interface Part {
  /** Also its role in the list of devices. */
  readonly name: string;
  /** Whether these settings turn it on. Without this it always runs. */
  wanted?(settings: Settings, simulated: boolean): boolean;
  /** A change to one of these stops it and starts it anew. */
  readonly restartOn?: readonly SettingKey[];
}

export interface PartContext {
  /** Those in force when it started. */
  readonly settings: Settings;
  readonly simulated: boolean;
  /** Runs `cleanUp` when it stops or fails, also half way through its start. The last registered runs first. */
  onStop(cleanUp: () => unknown): void;
  /** Stops it, reports the error and starts it again in a second. Throwing from `start` or a method does the same. */
  fail(error: unknown): void;
  log(entry: LogEntry): void;
  /** Shows it in the list of devices, under its own name as the role. */
  reportDevice(device: Omit<DeviceStatus, 'role'>): void;
  /** A total in the box's status. Ask for it at the start, and keep it. */
  counter(name: string): Counter;
}
