// Small readers for JSON of unknown shape. Each throws an InputError that names the key.
import { InputError, quote } from '../errors.js';

/** An unknown key is refused, since a misspelt `actions` would otherwise leave a cue that silently does nothing. */
export function objectWith(value: unknown, keys: readonly string[]): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw new InputError('expected an object');
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw new InputError(`${quote(unknown)} is not one of ${keys.join(', ')}`);
  return value as Record<string, unknown>;
}

/** Missing text is empty. */
export function textOf(value: unknown, key: string, maxLength: number): string {
  const text = typeof value === 'number' ? String(value) : (value ?? '');
  if (typeof text !== 'string') throw new InputError(`${key} must be text`);
  if (text.length > maxLength) throw new InputError(`${key} is longer than the limit of ${maxLength} characters`);
  return text;
}

/** A missing list is empty. */
export function listOf(value: unknown, key: string, maxLength: number): readonly unknown[] {
  const list = value ?? [];
  if (!Array.isArray(list)) throw new InputError(`${key} must be a list`);
  checkCount(key, list.length, maxLength);
  return list;
}

export function checkCount(things: string, count: number, limit: number): void {
  if (count > limit) throw new InputError(`${count} ${things} are more than the limit of ${limit}`);
}

export function wholeNumberOf(value: unknown, key: string, least: number, most: number): number {
  const number = typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value;
  if (typeof number === 'number' && Number.isInteger(number) && number >= least && number <= most) return number;
  throw new InputError(`${key} must be a whole number from ${least} to ${most}`);
}

export function choiceOf<Choice extends string>(value: unknown, key: string, choices: Record<Choice, unknown>): Choice {
  if (typeof value === 'string' && Object.hasOwn(choices, value)) return value as Choice;
  throw new InputError(`${key} must be one of ${Object.keys(choices).join(', ')}`);
}
