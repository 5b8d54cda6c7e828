// Turns what a person typed, or what JSON held, into the value of one setting.

import { InputError, quote } from '../errors.js';
import { formatEndpoint, parseEndpoint } from '../network/address.js';
import { formatLabel, parseLabel } from '../timecode/label.js';
import { parseRate, RATES } from '../timecode/rate.js';
import type { SettingSpec, SettingValue } from './spec.js';
import { parseDurationS } from './timecodes.js';

type SpecOf<Type> = Extract<SettingSpec, { type: Type }>;

const MAX_TYPED_LENGTH = 4096;

function choiceOf(text: string, choices: readonly string[]): string {
  // A rate has many spellings, such as the screens' own `29.97 DF`.
  const wanted = /^\d/.test(text) && choices.includes('25') ? parseRate(text).name : text.toLowerCase();
  const choice = choices.find((name) => name === wanted);
  if (choice === undefined) throw new InputError(`${quote(text)} is not one of ${choices.join(', ')}`);
  return choice;
}

function orderOf(text: string, choices: readonly string[]): string {
  const names = text.split(/[,;\s]+/).filter(Boolean);
  const order = names.map((name) => choiceOf(name, choices));
  if (order.length === 0) throw new InputError(`name at least one of ${choices.join(', ')}`);
  if (new Set(order).size < order.length) throw new InputError(`${quote(text)} names an item twice`);
  return order.join(',');
}

function switchOf(text: string): boolean {
  if (/^(on|true|yes|1)$/i.test(text)) return true;
  if (/^(off|false|no|0)$/i.test(text)) return false;
  throw new InputError(`${quote(text)} is not on or off`);
}

function numberOf(text: string, { min, max, step, unit = '' }: SpecOf<'number'>): number {
  const typed = unit && text.toLowerCase().endsWith(unit.toLowerCase()) ? text.slice(0, -unit.length).trim() : text;
  // Three digits after a comma could be thousands.
  const digits = typed.replace('−', '-').replace(/,(?=\d\d?$)/, '.');
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(digits) ? Number(digits) : Number.NaN;
  const whole = Number.isInteger(step);
  if (value >= min && value <= max && (!whole || Number.isInteger(value))) return value;
  throw new InputError(`${quote(text)} is not a ${whole ? 'whole ' : ''}number from ${min} to ${max} ${unit}`.trim());
}

function durationOf(text: string, { maxS }: SpecOf<'duration'>): string {
  if (parseDurationS(text, RATES[30]) > maxS)
    throw new InputError(`${quote(text)} is longer than the limit of ${maxS}s`);
  return text.toLowerCase();
}

function timecodeOf(text: string, { signed, words = [] }: SpecOf<'timecode'>): string {
  if (words.includes(text.toLowerCase())) return text.toLowerCase();
  if (words.length > 0 && !/\d/.test(text))
    throw new InputError(`${quote(text)} is not HH:MM:SS:FF or ${words.join(' or ')}`);
  const label = parseLabel(signed ? text.replace(/^[+-]/, '') : text);
  return (text.startsWith('-') ? '-' : '') + formatLabel(label, text.includes(';'));
}

function textOf(text: string, { maxLength, check }: SpecOf<'text'>): string {
  if (text.length > maxLength) throw new InputError(`the text is longer than ${maxLength} characters`);
  if (/\p{Cc}/u.test(text)) throw new InputError('the text holds a control character');
  check?.(text);
  return text;
}

/** The value in the form in which it is stored. Throws an InputError that does not name the key. */
export function parseValue(spec: SettingSpec, raw: unknown): SettingValue {
  if (!['string', 'number', 'boolean'].includes(typeof raw)) throw new InputError('give text, a number, true or false');
  const text = String(raw).trim();
  if (text.length > MAX_TYPED_LENGTH) throw new InputError(`the value is longer than ${MAX_TYPED_LENGTH} characters`);
  switch (spec.type) {
    case 'choice':
      return choiceOf(text, spec.choices);
    case 'order':
      return orderOf(text, spec.choices);
    case 'switch':
      return switchOf(text);
    case 'number':
      return numberOf(text, spec);
    case 'duration':
      return durationOf(text, spec);
    case 'timecode':
      return timecodeOf(text, spec);
    case 'endpoint':
      return /^(off)?$/i.test(text) ? 'off' : formatEndpoint(parseEndpoint(text, spec.standardPort));
    case 'text':
      return textOf(text, spec);
  }
}
