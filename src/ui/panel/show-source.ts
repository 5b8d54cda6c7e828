import type { CompiledShow } from '../../engine/cues/compile.js';

/** What the cue screens read, for each frame. They arm and disarm through the box's commands. */
export interface ShowSource {
  /** For the output's rate, and the same object until the show or that rate changes. Null while there is none. */
  compiled(): CompiledShow | null;
  armed(): boolean;
}
