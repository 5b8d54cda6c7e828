import { InputError } from '../errors.js';
import { type FormatOptions, formatSeconds, type TextForm } from './format.js';
import { type Exact, Fraction, type WholeRounding } from './fraction.js';
import { framesPerDay } from './label.js';
import { parseSeconds, type TextOptions } from './parse.js';
import { framesOfParts, partsOfFrames, type TimecodeParts } from './parts.js';
import { RATES, type Rate, type RateLike, speedOf, toRate, withSpeed } from './rate.js';
import { PREMIERE_TICKS_PER_SECOND } from './units.js';

/** How a time between two frames is rounded. `off` keeps it exact. */
export type Rounding = WholeRounding | 'off';

export interface RoundOptions {
  round?: Rounding;
}

export interface ParseOptions extends TextOptions, RoundOptions {}

/** Text is read at the rate of the value on the other side. */
export type TimecodeLike = Timecode | string;

const DEFAULT_RATE = RATES[25];
const MAX_FRAMES = 10n ** 15n;

/** An immutable, exact, signed time from 00:00:00:00, at a rate. */
export class Timecode {
  /** The whole frame that holds this time, counted from 00:00:00:00. */
  readonly frames: number;

  private constructor(
    /** The same as `frames`, unless rounding was `off`. */
    readonly exactFrames: Fraction,
    readonly rate: Rate,
  ) {
    const frames = exactFrames.round('floor');
    if (frames > MAX_FRAMES || frames < -MAX_FRAMES) throw new InputError('the time is past the limit of 10^15 frames');
    this.frames = Number(frames);
    Object.freeze(this);
  }

  static fromFrames(frames: Exact, rate: RateLike = DEFAULT_RATE, { round }: RoundOptions = {}): Timecode {
    const exact = Fraction.from(frames);
    return new Timecode(round === 'off' ? exact : new Fraction(exact.round(round)), toRate(rate));
  }

  /** From real, elapsed seconds. */
  static fromSeconds(seconds: Exact, rate: RateLike = DEFAULT_RATE, options?: RoundOptions): Timecode {
    return Timecode.fromFrames(speedOf(toRate(rate)).multiply(seconds), rate, options);
  }

  /** The frame that holds a sample, such as a BWF time reference: it rounds with `floor` unless told otherwise. */
  static fromSamples(
    samples: Exact,
    sampleRate: Exact,
    rate?: RateLike,
    { round = 'floor' }: RoundOptions = {},
  ): Timecode {
    return Timecode.fromSeconds(Fraction.from(samples).divide(sampleRate), rate, { round });
  }

  /** Adds the parts up, so 83 seconds are allowed. Fields and residuals are kept. */
  static fromParts(parts: Partial<TimecodeParts>, rate: RateLike = DEFAULT_RATE): Timecode {
    return new Timecode(framesOfParts(parts, toRate(rate)), toRate(rate));
  }

  /** Reads any text form. Throws an InputError for one that names no time. */
  static parse(text: string, rate: RateLike = DEFAULT_RATE, options: ParseOptions = {}): Timecode {
    const known = toRate(rate);
    return Timecode.fromSeconds(parseSeconds(text, known, options), known, options);
  }

  static tryParse(text: string, rate?: RateLike, options?: ParseOptions): Timecode | undefined {
    try {
      return Timecode.parse(text, rate, options);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** A value as it is, or text read at `rate`. */
  static from(value: TimecodeLike, rate?: RateLike, options?: ParseOptions): Timecode {
    return value instanceof Timecode ? value : Timecode.parse(value, rate, options);
  }

  /** By real time, for `sort`. */
  static compare(a: TimecodeLike, b: TimecodeLike): number {
    return Timecode.from(a, b instanceof Timecode ? b.rate : undefined).compare(b);
  }

  static min(first: Timecode, ...others: TimecodeLike[]): Timecode {
    return others.map((other) => first.operand(other)).reduce((a, b) => (b.isBefore(a) ? b : a), first);
  }

  static max(first: Timecode, ...others: TimecodeLike[]): Timecode {
    return others.map((other) => first.operand(other)).reduce((a, b) => (b.isAfter(a) ? b : a), first);
  }

  get exactSeconds(): Fraction {
    return this.exactFrames.divide(speedOf(this.rate));
  }

  /** Real, elapsed seconds. */
  get seconds(): number {
    return this.exactSeconds.toNumber();
  }

  get premiereTicks(): bigint {
    return this.exactSeconds.multiply(PREMIERE_TICKS_PER_SECOND).round();
  }

  get parts(): TimecodeParts {
    return partsOfFrames(this.exactFrames, this.rate);
  }

  get isZero(): boolean {
    return this.exactFrames.sign === 0;
  }

  toSamples(sampleRate: Exact, round?: WholeRounding): number {
    return Number(this.exactSeconds.multiply(sampleRate).round(round));
  }

  add(other: TimecodeLike, options?: RoundOptions): Timecode {
    return Timecode.fromSeconds(this.exactSeconds.add(this.operand(other, options).exactSeconds), this.rate, options);
  }

  subtract(other: TimecodeLike, options?: RoundOptions): Timecode {
    return Timecode.fromSeconds(
      this.exactSeconds.subtract(this.operand(other, options).exactSeconds),
      this.rate,
      options,
    );
  }

  multiply(factor: Exact, options?: RoundOptions): Timecode {
    return Timecode.fromFrames(this.exactFrames.multiply(factor), this.rate, options);
  }

  /** Rounds with `floor` unless told otherwise. */
  divide(divisor: Exact, { round = 'floor' }: RoundOptions = {}): Timecode {
    return Timecode.fromFrames(this.exactFrames.divide(divisor), this.rate, { round });
  }

  divrem(divisor: Exact, options?: RoundOptions): { quotient: Timecode; remainder: Timecode } {
    const quotient = this.divide(divisor, options);
    const rest = this.exactFrames.subtract(quotient.exactFrames.multiply(divisor));
    return { quotient, remainder: Timecode.fromFrames(rest, this.rate, options) };
  }

  /** How many whole times `length` fits in this. */
  countOf(length: TimecodeLike): number {
    return Number(this.exactSeconds.divide(this.operand(length).exactSeconds).round('floor'));
  }

  negate(): Timecode {
    return new Timecode(this.exactFrames.negate(), this.rate);
  }

  abs(): Timecode {
    return new Timecode(this.exactFrames.abs(), this.rate);
  }

  next(frames = 1): Timecode {
    return new Timecode(this.exactFrames.add(frames), this.rate);
  }

  previous(frames = 1): Timecode {
    return this.next(-frames);
  }

  round(round: Rounding = 'nearest'): Timecode {
    return Timecode.fromFrames(this.exactFrames, this.rate, { round });
  }

  /** As a time of day: modulo one day of labels, never negative. */
  wrap(): Timecode {
    const day = BigInt(framesPerDay(this.rate));
    return new Timecode(this.exactFrames.subtract(day * this.exactFrames.divide(day).round('floor')), this.rate);
  }

  /** The same real time at another rate. */
  convert(rate: RateLike, options?: RoundOptions): Timecode {
    return Timecode.fromSeconds(this.exactSeconds, rate, options);
  }

  /** The same count of frames at another rate. */
  rebase(rate: RateLike): Timecode {
    return new Timecode(this.exactFrames, toRate(rate));
  }

  /** The same label, running at another speed. */
  atSpeed(speed: RateLike): Timecode {
    return this.rebase(withSpeed(this.rate, toRate(speed)));
  }

  /** The time as it would be if it moved only `rate` times a second. */
  hold(rate: RateLike): Timecode {
    return this.convert(rate, { round: 'floor' }).convert(this.rate, { round: 'off' });
  }

  /** −1, 0 or 1, by real time. */
  compare(other: TimecodeLike): number {
    return this.exactSeconds.subtract(this.operand(other).exactSeconds).sign;
  }

  equals(other: TimecodeLike): boolean {
    return this.compare(other) === 0;
  }

  isBefore(other: TimecodeLike): boolean {
    return this.compare(other) < 0;
  }

  isAfter(other: TimecodeLike): boolean {
    return this.compare(other) > 0;
  }

  /** Whether `other` is one frame before or after. */
  isAdjacent(other: TimecodeLike): boolean {
    return this.next().equals(other) || this.previous().equals(other);
  }

  format(form: TextForm = 'timecode', options?: FormatOptions): string {
    return formatSeconds(this.exactSeconds, this.rate, form, options);
  }

  toString(): string {
    return this.format();
  }

  toJSON(): string {
    return this.format();
  }

  private operand(value: TimecodeLike, options?: RoundOptions): Timecode {
    return Timecode.from(value, this.rate, options);
  }
}
