import type { Command } from '../../engine/commands.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { SharedMemory } from '../shared/memory.js';

/** For one task. With a key it is state, which the task is given again whenever it starts. */
export interface TaskMessage {
  readonly type: 'task';
  readonly name: string;
  readonly key: string | null;
  readonly message: unknown;
}

export type WireMessage =
  | { readonly type: 'settings'; readonly settings: Settings }
  | { readonly type: 'command'; readonly command: Command }
  | TaskMessage;

export interface WireSetup {
  readonly memory: SharedMemory;
  readonly settings: Settings;
  readonly simulated: boolean;
  readonly kept: readonly TaskMessage[];
}
