import type { Command } from '../../engine/commands.js';
import type { Settings } from '../../engine/settings/schema.js';
import type { RackMessage, RackSetup } from '../rack/messages.js';
import type { SharedMemory } from '../shared/memory.js';

export type AudioMessage =
  | { readonly type: 'settings'; readonly settings: Settings }
  | { readonly type: 'command'; readonly command: Command }
  | { readonly type: 'zone'; readonly zoneMinutes: number }
  | RackMessage;

export interface AudioSetup {
  readonly memory: SharedMemory;
  readonly settings: Settings;
  readonly zoneMinutes: number;
  /** Whether to carry on from the last snapshot. */
  readonly resumes: boolean;
  /** Null unless the box is simulated. */
  readonly rack: RackSetup | null;
}
