import {
  type Meter,
  type MusicalPosition,
  positionInBar,
  quartersPerBar,
  quartersPerBeat,
  SUBTICKS_PER_QUARTER,
  subticksIntoBar,
} from './position.js';
import { sectionAt } from './search.js';
import { type MeterSection, placedBy } from './sections.js';
import { quartersAt, type TempoCurve } from './tempo-curve.js';

export type SnapDirection = 'nearest' | 'floor' | 'ceil';

/** In quarters. Places closer than this have the same position. */
const HALF_SUBTICK = 0.5 / SUBTICKS_PER_QUARTER;

/** Solved meters: where the bars and beats lie among the quarter notes. */
export class BarGrid {
  private readonly meters: Meter[] = [];
  private readonly quarters: number[] = [0];
  private readonly bars: number[] = [1];
  private readonly beats: number[] = [0];

  constructor(sections: readonly MeterSection[], curve: TempoCurve) {
    const byBar = placedBy(sections, ({ bar }) => bar);
    const byQuarters = placedBy(sections, ({ quarters, seconds }) =>
      seconds === undefined ? quarters : quartersAt(curve, seconds),
    ).filter(({ at }) => at >= 0);
    this.meters.push(sections[0]);
    for (let b = 0, q = 0; b < byBar.length || q < byQuarters.length; ) {
      const barLine = b < byBar.length ? this.barToQuarters(byBar[b].at) : Infinity;
      const next = byQuarters[q];
      if (next && (next.at < barLine || (next.at === barLine && next.index < byBar[b].index))) {
        this.append(sections[byQuarters[q++].index], next.at);
      } else this.append(sections[byBar[b++].index], barLine);
    }
  }

  private append(meter: Meter, quarters: number): void {
    const last = this.meters.length - 1;
    const length = quarters - this.quarters[last] - HALF_SUBTICK;
    this.bars.push(this.bars[last] + Math.ceil(length / quartersPerBar(this.meters[last])));
    this.beats.push(this.beats[last] + Math.ceil(length / quartersPerBeat(this.meters[last])));
    this.quarters.push(quarters);
    this.meters.push(meter);
  }

  private barToQuarters(bar: number): number {
    const i = sectionAt(this.bars, bar);
    return this.quarters[i] + (bar - this.bars[i]) * quartersPerBar(this.meters[i]);
  }

  private sectionOf(quarters: number): number {
    return sectionAt(this.quarters, quarters + HALF_SUBTICK);
  }

  meterAt(quarters: number): Meter {
    const { beats, noteType } = this.meters[this.sectionOf(quarters)];
    return { beats, noteType };
  }

  /** A beat or tick past the end of its bar runs on into the next. */
  positionToQuarters(position: MusicalPosition): number {
    const meter = this.meters[sectionAt(this.bars, position.bar)];
    return this.barToQuarters(position.bar) + subticksIntoBar(position, meter) / SUBTICKS_PER_QUARTER;
  }

  quartersToPosition(quarters: number): MusicalPosition {
    const i = this.sectionOf(quarters);
    const subticks = Math.round((quarters - this.quarters[i]) * SUBTICKS_PER_QUARTER);
    return positionInBar(this.bars[i], subticks || 0, this.meters[i]);
  }

  quartersToBeats(quarters: number): number {
    const i = sectionAt(this.quarters, quarters);
    return this.beats[i] + (quarters - this.quarters[i]) / quartersPerBeat(this.meters[i]);
  }

  beatsToQuarters(beats: number): number {
    const i = sectionAt(this.beats, beats);
    const quarters = this.quarters[i] + (beats - this.beats[i]) * quartersPerBeat(this.meters[i]);
    return Math.min(quarters, this.quarters[i + 1] ?? Infinity);
  }

  /** The grid starts again at each bar line, so a bar line is on every grid. */
  snap(quarters: number, division: number, direction: SnapDirection): number {
    const { bar } = this.quartersToPosition(quarters);
    const [barStart, barEnd] = [this.barToQuarters(bar), this.barToQuarters(bar + 1)];
    const beat = quartersPerBeat(this.meterAt(quarters));
    const step = division === -1 ? barEnd - barStart : division === 1 ? beat : 1 / division;
    const before = barStart + step * Math.max(0, Math.floor((quarters - barStart + HALF_SUBTICK) / step));
    const after = Math.min(before + step, barEnd);
    if (direction === 'floor' || quarters - before < HALF_SUBTICK) return before;
    return direction === 'ceil' || after - quarters <= quarters - before ? after : before;
  }
}
