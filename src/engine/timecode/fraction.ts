import { InputError, quote } from '../errors.js';

/** `nearest` takes halves away from zero, `floor` goes towards −∞, `ceil` towards +∞ and `away` from zero. */
export type WholeRounding = 'nearest' | 'floor' | 'ceil' | 'away';
export const WHOLE_ROUNDINGS: readonly WholeRounding[] = ['nearest', 'floor', 'ceil', 'away'];

/** A number stands for the decimal that it prints as, so 0.1 is one tenth. Text may be `0.5` or `1001/1000`. */
export type Exact = Fraction | bigint | number | string;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d{0,40})(?:\.(\d{1,40}))?(?:e([+-]?\d{1,3}))?$/i;

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

function greatestDivisor(first: bigint, second: bigint): bigint {
  let [a, b] = [magnitude(first), magnitude(second)];
  while (b) [a, b] = [b, a % b];
  return a;
}

function parseDecimal(text: string): Fraction | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, decimals = '', exponent = '0'] = match;
  const digits = BigInt(`${sign}0${whole}${decimals}`);
  const power = BigInt(exponent) - BigInt(decimals.length);
  return power < 0n ? new Fraction(digits, 10n ** -power) : new Fraction(digits * 10n ** power);
}

/** An exact rational number, in lowest terms. */
export class Fraction {
  readonly numerator: bigint;
  /** Always positive. */
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator = 1n) {
    if (denominator === 0n) throw new InputError('cannot divide by zero');
    const divisor = denominator === 1n ? 1n : greatestDivisor(numerator, denominator) * (denominator < 0n ? -1n : 1n);
    this.numerator = numerator / divisor;
    this.denominator = denominator / divisor;
  }

  static from(value: Exact): Fraction {
    if (value instanceof Fraction) return value;
    if (typeof value === 'bigint' || Number.isSafeInteger(value)) return new Fraction(BigInt(value));
    const terms = String(value).trim().split('/', 3).map(parseDecimal);
    const [top, bottom] = terms;
    if (top && terms.length === 1) return top;
    if (top && bottom && terms.length === 2) return top.divide(bottom);
    throw new InputError(`${quote(String(value))} is not a number`);
  }

  get sign(): number {
    return this.numerator < 0n ? -1 : Number(this.numerator > 0n);
  }

  add(other: Exact): Fraction {
    const { numerator, denominator } = Fraction.from(other);
    return new Fraction(this.numerator * denominator + numerator * this.denominator, this.denominator * denominator);
  }

  subtract(other: Exact): Fraction {
    return this.add(Fraction.from(other).negate());
  }

  multiply(other: Exact): Fraction {
    const { numerator, denominator } = Fraction.from(other);
    return new Fraction(this.numerator * numerator, this.denominator * denominator);
  }

  divide(other: Exact): Fraction {
    const { numerator, denominator } = Fraction.from(other);
    return new Fraction(this.numerator * denominator, this.denominator * numerator);
  }

  negate(): Fraction {
    return new Fraction(-this.numerator, this.denominator);
  }

  abs(): Fraction {
    return this.sign < 0 ? this.negate() : this;
  }

  round(mode: WholeRounding = 'nearest'): bigint {
    if (!WHOLE_ROUNDINGS.includes(mode)) {
      throw new InputError(`${quote(String(mode))} is not a way to round; use ${WHOLE_ROUNDINGS.join(', ')}`);
    }
    const truncated = this.numerator / this.denominator;
    const rest = magnitude(this.numerator % this.denominator);
    if (rest === 0n) return truncated;
    const outwards =
      mode === 'nearest' ? 2n * rest >= this.denominator : mode === 'away' || (mode === 'ceil') === this.sign > 0;
    return outwards ? truncated + BigInt(this.sign) : truncated;
  }

  /** The nearest decimal of at most `places` places, without trailing zeros. */
  toDecimal(places: number): string {
    const scaled = this.multiply(10n ** BigInt(places)).round();
    const digits = `${magnitude(scaled)}`.padStart(places + 1, '0');
    const point = digits.length - places;
    return `${scaled < 0n ? '-' : ''}${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, '');
  }

  toNumber(): number {
    const [top, bottom] = [Number(this.numerator), Number(this.denominator)];
    return Number.isSafeInteger(top) && Number.isSafeInteger(bottom) ? top / bottom : Number(this.toDecimal(30));
  }

  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }

  toJSON(): string {
    return this.toString();
  }
}
