import { InputError } from '../errors.js';
import { Timecode, type TimecodeLike } from './timecode.js';

/** A span of time that includes its start and excludes its end. It is an immutable value at its start's rate. */
export class TimecodeRange implements Iterable<Timecode> {
  readonly end: Timecode;

  constructor(
    readonly start: Timecode,
    end: TimecodeLike,
  ) {
    this.end = Timecode.from(end, start.rate);
    if (this.end.isBefore(start))
      throw new InputError(`a range cannot end at ${this.end}, before its start at ${start}`);
    Object.freeze(this);
  }

  static ofLength(start: Timecode, length: TimecodeLike): TimecodeRange {
    return new TimecodeRange(start, start.add(length));
  }

  get length(): Timecode {
    return Timecode.fromSeconds(this.end.exactSeconds.subtract(this.start.exactSeconds), this.start.rate);
  }

  contains(other: TimecodeLike | TimecodeRange): boolean {
    if (other instanceof TimecodeRange) return !other.start.isBefore(this.start) && !other.end.isAfter(this.end);
    const time = Timecode.from(other, this.start.rate);
    return !time.isBefore(this.start) && time.isBefore(this.end);
  }

  overlaps(other: TimecodeRange): boolean {
    return this.intersection(other) !== undefined;
  }

  /** Undefined if the two share no time. */
  intersection(other: TimecodeRange): TimecodeRange | undefined {
    const [start, end] = [Timecode.max(this.start, other.start), Timecode.min(this.end, other.end)];
    const atOurRate = (time: Timecode): Timecode => time.convert(this.start.rate, { round: 'off' });
    return start.isBefore(end) ? new TimecodeRange(atOurRate(start), atOurRate(end)) : undefined;
  }

  /** Each frame in turn. */
  *[Symbol.iterator](): Iterator<Timecode> {
    for (let time = this.start; time.isBefore(this.end); time = time.next()) yield time;
  }

  toString(): string {
    return `${this.start} - ${this.end}`;
  }
}
