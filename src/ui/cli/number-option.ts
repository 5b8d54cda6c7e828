import { InvalidArgumentError } from './commander.js';

/** Reads an option's value as a plain decimal number. */
export function numberOption(text: string): number {
  if (/^[+-]?\d+(\.\d+)?$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}
