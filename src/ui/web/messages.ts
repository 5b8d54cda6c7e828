// What the API and the stream carry, besides the box's own records. The page shares these types.
import type { SettingValue } from '../../engine/settings/spec.js';
import type { SimulatedRack } from '../box.js';

export interface StreamMessage {
  readonly topic: string;
  /** When it was made, on the box's monotonic clock. */
  readonly atMs: number;
  /** Set on the first of its topic after subscribing. */
  readonly first?: true;
  readonly data: unknown;
}

export interface Access {
  readonly pinNeeded: boolean;
  /** Whether this client may change things and see guarded topics. */
  readonly allowed: boolean;
}

export interface SettingsState {
  /** Without secrets. */
  readonly values: Readonly<Record<string, SettingValue>>;
  /** The secrets that have been given a value. */
  readonly secretsSet: readonly string[];
  /** The keys that hold for this run only. */
  readonly unstored: readonly string[];
  readonly presets: readonly string[];
}

export interface HistoryPoint {
  /** Since the console started. */
  readonly atS: number;
  readonly phaseErrorUs: number | null;
  readonly driftPpm: number | null;
}

export const HISTORY_S = 600;

/** A sweep of a scope, from a rising edge. */
export interface Sweep {
  /** Of full scale. */
  readonly peak: number;
  /** In hundredths of the peak. */
  readonly samples: readonly number[];
}

export interface PixelPatch {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly pixels: string;
}

export interface PanelState {
  readonly width: number;
  readonly height: number;
  /** RGB565, little-endian, row by row; compressed with zlib, then in base64. */
  readonly pixels: string;
  /** Drawn over `pixels`, and packed in the same way. */
  readonly patch: PixelPatch | null;
  readonly description: string;
  readonly leds: Readonly<Record<string, boolean>>;
  readonly buttons: readonly { readonly name: string; readonly label: string }[];
}

export const MAX_RECORDING_BYTES = 2 ** 30;

export interface RackState {
  readonly deck: ReturnType<SimulatedRack['deck']>;
  /** The last messages on the MIDI output, oldest first. */
  readonly midi: ReturnType<SimulatedRack['recentMidi']>;
}

/** The LTC file that the box is writing, or wrote last. */
export interface LtcFileJob {
  /** Counts up from 1. */
  readonly id: number;
  /** Inside the allowed folder. */
  readonly path: string;
  readonly state: 'running' | 'done' | 'cancelled' | 'failed';
  readonly bytes: number;
  readonly writtenBytes: number;
  readonly error?: string;
}

export interface StoredLtcFile {
  /** Empty for the allowed folder itself. */
  readonly folder: string;
  readonly name: string;
  readonly bytes: number;
}

export interface LtcFileList {
  /** The allowed folder. */
  readonly root: string;
  /** What may still be written. */
  readonly roomBytes: number;
  readonly folders: readonly string[];
  readonly files: readonly StoredLtcFile[];
}
