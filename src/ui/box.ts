// The running box as its faces see it: the panel, the console, the terminal and network control. All on the main thread.
import type { DeckChange, DeckControls } from '../drivers/audio/deck-state.js';
import type { Command } from '../engine/commands.js';
import type { SettingsPatch } from '../engine/settings/change.js';
import type { Settings } from '../engine/settings/schema.js';
import type { EngineStatus } from '../engine/status.js';
import type { EventDescription } from '../engine/sync/events.js';

export interface DeviceStatus {
  /** What it is for: `audio`, `midi`, `display` and so on. */
  readonly role: string;
  readonly name: string;
  readonly state: 'ok' | 'simulated' | 'missing' | 'off';
  /** What is wrong, and the remedy. */
  readonly problem: string | null;
}

export interface BoxStatus extends EngineStatus {
  readonly simulated: boolean;
  readonly uptimeS: number;
  readonly devices: readonly DeviceStatus[];
  /** Totals since the start, such as `overruns` and `workerRestarts`. */
  readonly counters: Readonly<Record<string, number>>;
  /** What each running service says of itself, by its name. */
  readonly services?: Readonly<Record<string, unknown>>;
}

export type LogEntry = Pick<EventDescription, 'kind' | 'severity' | 'message'> & Partial<EventDescription>;

export interface LoggedEvent extends EventDescription {
  /** Counts up from 1. */
  readonly id: number;
  /** The system clock, as ISO 8601. */
  readonly time: string;
}

export interface Presets {
  names(): string[];
  save(name: string): Promise<void>;
  load(name: string): Promise<void>;
  remove(name: string): Promise<void>;
}

/** The settings in force. Each change resolves once it is in force and on disk; bad input rejects with an InputError. */
export interface SettingsService {
  readonly current: Settings;
  change(patch: SettingsPatch): Promise<void>;
  /** Calls `listener` after each change, and returns a function that ends that. */
  onChange(listener: (settings: Settings) => void): () => void;
  readonly presets: Presets;
  factoryReset(): Promise<void>;
  /** The PIN that guards changes: `web.pin` if set, otherwise the one made for this box. */
  readonly pin: string;
}

/** What exists only under `--sim`. */
export interface SimulatedRack {
  deck(): DeckControls & { readonly timecode: string | null; readonly recording: string | null };
  changeDeck(change: DeckChange): void;
  /** Plays a media file into the inputs in place of the deck's own LTC. Rejects with an InputError if it is no audio. */
  playRecording(path: string, name: string): Promise<void>;
  ejectRecording(): void;
  /** The last messages on the MIDI output, oldest first. */
  recentMidi(): readonly (readonly number[])[];
}

export interface Box {
  /** As of this instant. It is cheap enough to call for each frame. */
  status(): BoxStatus;
  readonly settings: SettingsService;
  /** Throws an InputError for a command that does not suit the settings. */
  command(command: Command): void;
  /** The bounded log, oldest first. */
  events(afterId?: number): readonly LoggedEvent[];
  /** Adds an entry to that log. */
  log(event: LogEntry): void;
  /** How a face reports the devices that it drives. */
  reportDevice(device: DeviceStatus): void;
  /** The last 2048 samples on LTC A (0) or LTC B (1). */
  waveform(channel: 0 | 1): Float32Array;
  readonly rack: SimulatedRack | null;
  /** The service of this name, or null while it is not running. Ask anew each time, since it may restart. */
  service<Running>(name: string): Running | null;
}
