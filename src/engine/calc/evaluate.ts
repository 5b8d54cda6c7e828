// The calculator's grammar, by recursive descent.
import { InputError, quote } from '../errors.js';
import type { Rate } from '../timecode/rate.js';
import { type ParseOptions, Timecode } from '../timecode/timecode.js';
import { type Token, tokenise } from './tokens.js';

/** A bare number stays text until its place shows whether it is a factor or a label. */
type Value = Timecode | string;

const MAX_EXPRESSION_LENGTH = 100_000;
const MAX_DEPTH = 200;
const BARE_NUMBER = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:\/\d+(?:\.\d+)?)?$/;
const END_OF_FILE_OPERAND = /(?:\.[a-z]\w*|\d(?:f|h|m|s|ms|ticks|samples)|@[\d./]+(?:df)?|\))$|^[(\d./ ]+$/i;

class Evaluation {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly rate: Rate,
    private readonly options: ParseOptions,
  ) {}

  whole(): Timecode {
    const value = this.sum();
    const extra = this.tokens[this.position];
    if (extra) throw new InputError(`${quote(extra.kind)} has no "(" before it`);
    return this.time(value);
  }

  private take(...kinds: Token['kind'][]): Token['kind'] | undefined {
    const kind = this.tokens[this.position]?.kind;
    if (!kinds.includes(kind)) return undefined;
    this.position++;
    return kind;
  }

  private sum(): Value {
    let left = this.product();
    for (let operator = this.take('+', '-'); operator; operator = this.take('+', '-')) {
      const [a, b] = [this.time(left), this.time(this.product())];
      left = operator === '+' ? a.add(b, this.options) : a.subtract(b, this.options);
    }
    return left;
  }

  private product(): Value {
    let left = this.term();
    for (let operator = this.take('*', '/', '%'); operator; operator = this.take('*', '/', '%')) {
      left = this.scale(left, operator, this.term());
    }
    return left;
  }

  private scale(left: Value, operator: string, right: Value): Timecode {
    if (typeof right !== 'string') {
      if (operator === '*' && typeof left === 'string') return right.multiply(left, this.options);
      throw new InputError(
        `cannot ${operator === '*' ? 'multiply' : 'divide'} by the time ${right}; use a plain number, such as 2 or 1001/1000`,
      );
    }
    if (operator === '*') return this.time(left).multiply(right, this.options);
    const { quotient, remainder } = this.time(left).divrem(right, this.options);
    return operator === '/' ? quotient : remainder;
  }

  private term(): Value {
    const token = this.tokens[this.position++];
    if (token?.kind === 'operand') return BARE_NUMBER.test(token.text) ? token.text : this.time(token.text);
    if (token?.kind !== '(' && token?.kind !== '-(') {
      throw new InputError(
        `a time is missing ${token ? `before ${quote(token.kind)}` : 'at the end of the expression'}`,
      );
    }
    if (++this.depth > MAX_DEPTH) throw new InputError(`parentheses nest deeper than the limit of ${MAX_DEPTH}`);
    const value = this.sum();
    if (!this.take(')')) throw new InputError('a "(" is never closed');
    this.depth--;
    if (token.kind === '(') return value;
    return typeof value === 'string' ? `-${value}`.replace('--', '') : value.negate();
  }

  private time(value: Value): Timecode {
    if (typeof value !== 'string') return value;
    const at = value.lastIndexOf('@');
    const rate = value.slice(at + 1);
    // A file's name may hold an "@" of its own.
    const hasRate = at >= 0 && (this.options.as !== 'file' || /^[\d./]+(df)?$/i.test(rate));
    try {
      return hasRate
        ? Timecode.parse(value.slice(0, at), rate, this.options)
        : Timecode.parse(value, this.rate, this.options);
    } catch (error) {
      if (!(error instanceof InputError && /is not a time;/.test(error.message) && /.[-+*/%]/.test(value))) throw error;
      throw new InputError(`${error.message}. An operator needs a space on each side`);
    }
  }
}

/** The value of an expression, at the rate of its leftmost time. */
export function evaluate(expression: string, rate: Rate, options: ParseOptions): Timecode {
  if (expression.length > MAX_EXPRESSION_LENGTH) {
    throw new InputError(`the expression is longer than the limit of ${MAX_EXPRESSION_LENGTH} characters`);
  }
  const endsOperand = (words: string): boolean => options.as !== 'file' || END_OF_FILE_OPERAND.test(words.slice(-100));
  return new Evaluation(tokenise(expression, endsOperand), rate, options).whole();
}
