// What the cue screens read. The panel changes nothing here: it arms and disarms through the box's commands.

export interface PanelCue {
  readonly number: string;
  readonly name: string;
  readonly department: string;
  readonly timecode: string;
  /** Until it is due; below zero once it has passed, and null while the box has no time. */
  readonly inS: number | null;
}

export interface ShowNow {
  /** The last cue that has passed, and the one before it. */
  readonly current: PanelCue | null;
  readonly previous: PanelCue | null;
  /** The next cue first, then a few after it. */
  readonly upcoming: readonly PanelCue[];
  /** How close the next cue is. */
  readonly warning: 'standby' | 'go' | null;
  readonly song: { readonly name: string; readonly remainingS: number } | null;
  readonly music: { readonly bar: number; readonly beat: number } | null;
}

export interface ShowSource {
  /** As of this instant, with the cues of one department, or all for null. It is called for each frame. */
  now(department: string | null): ShowNow;
  departments(): readonly string[];
  armed(): boolean;
}
