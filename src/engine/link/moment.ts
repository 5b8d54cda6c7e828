import type { Timeline } from '../sync/timeline.js';

/** The box as the link sees it on one turn. All times are on the monotonic clock. */
export interface LinkMoment {
  nowS: number;
  /** How far ahead the engine has worked. A change that it is told of now takes effect no earlier. */
  horizonS: number;
  /** What this box has to give to others. */
  readonly timeline: Timeline;
  /** Whether that time itself came over the link. */
  followsLink: boolean;
}
