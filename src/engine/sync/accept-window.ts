import type { Settings } from '../settings/schema.js';
import { emptyLabel, frameToLabel, type Label, parseLabel, wrapFrame } from '../timecode/label.js';
import type { Observation } from './observation.js';

/** Labels in order, whatever their rate. */
function rankOf({ hours, minutes, seconds, frames }: Readonly<Label>): number {
  return ((hours * 60 + minutes) * 60 + seconds) * 100 + frames;
}

const LAST_RANK = 86_400 * 100;

/** The span of timecode that the box will follow. */
export class AcceptWindow {
  private from = 0;
  private to = LAST_RANK;
  private readonly label = emptyLabel();

  configure(settings: Settings): void {
    this.from = settings['accept.from'] === 'off' ? 0 : rankOf(parseLabel(settings['accept.from']));
    this.to = settings['accept.to'] === 'off' ? LAST_RANK : rankOf(parseLabel(settings['accept.to']));
  }

  holds(observation: Readonly<Observation>): boolean {
    const { from, to } = this;
    if (from === 0 && to === LAST_RANK) return true;
    const frame = wrapFrame(Math.floor(observation.frame), observation.rate);
    const rank = rankOf(frameToLabel(frame, observation.rate, this.label));
    return from <= to ? rank >= from && rank <= to : rank >= from || rank <= to;
  }
}
