import { type EngineEvent, type EventKind, type EventSink, emptyEvent } from './events.js';
import { TUNING } from './tuning.js';

/** Counts one input's faults, and logs them no faster than a person can read. */
export class FaultLog {
  dropouts = 0;
  jumps = 0;
  repeats = 0;
  strays = 0;
  /** Fill in the place and the amount, then call `report`. */
  readonly event: EngineEvent = emptyEvent();
  private readonly loggedAtS = new Map<EventKind, number>();

  constructor(
    input: number,
    private readonly sink: EventSink,
  ) {
    this.event.input = input;
  }

  report(kind: EventKind): void {
    if (kind === 'dropout') this.dropouts++;
    if (kind === 'jump') this.jumps++;
    if (kind === 'repeat') this.repeats++;
    if (kind === 'stray') this.strays++;
    if (this.event.atS - (this.loggedAtS.get(kind) ?? Number.NEGATIVE_INFINITY) < TUNING.logIntervalS) return;
    this.loggedAtS.set(kind, this.event.atS);
    this.event.kind = kind;
    this.sink(this.event);
  }
}
