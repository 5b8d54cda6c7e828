// Actions as people type them in a spreadsheet cell or the editor: `msc go 1.5 list=2; osc /go; gpio 1 250ms`.
import { at, InputError, quote } from '../errors.js';
import { type Action, checkAction, type OscArgument } from './actions.js';
import { choiceOf, wholeNumberOf } from './checks.js';
import { formatHex } from './midi-messages.js';

const WORD = /"(?:[^"\\]|\\.)*"|[;\n]|[^\s;]+/g;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

function hexBytes(words: string[]): number[] {
  const digits = words.flatMap((word) => word.split(',')).map((word) => word.replace(/^0x/i, ''));
  const bad = digits.find((word) => !/^([0-9a-f]{2})*$/i.test(word));
  if (bad !== undefined) throw new InputError(`${quote(bad)} is not a byte in hex, such as 7F`);
  return (digits.join('').match(/../g) ?? []).map((pair) => Number.parseInt(pair, 16));
}

function channelMessage(status: number, names: string[], [channel, ...words]: string[]): object {
  if (words.length !== names.length) throw new InputError(`give the channel, then the ${names.join(' and ')}`);
  const data = names.map((name, i) => wholeNumberOf(Number(words[i]), name, 0, 127));
  return { type: 'midi', bytes: [status + wholeNumberOf(Number(channel), 'channel', 1, 16) - 1, ...data] };
}

function msc(words: string[]): object {
  const lower = words.map((word) => word.toLowerCase());
  const [command, cue, ...extra] = lower.filter((word) => !word.includes('='));
  if (extra.length > 0) throw new InputError('after the cue, write list=, path=, device= or format=');
  const named = Object.fromEntries(lower.filter((word) => word.includes('=')).map((word) => word.split('=')));
  return { command, cue, ...named, type: 'msc', device: Number(named.device ?? 127) };
}

function oscArgument(word: string): OscArgument {
  if (NUMBER.test(word)) return /^[-+]?\d+$/.test(word) ? Number(word) : { float: Number(word) };
  if (/^(true|false)$/i.test(word)) return word.toLowerCase() === 'true';
  if (!word.startsWith('"')) return word;
  try {
    return JSON.parse(word);
  } catch {
    throw new InputError(`${word} needs a closing quote, and \\\\ for a backslash`);
  }
}

function osc(words: string[]): object {
  const target = /^\d+$/.test(words[0]) ? Number(words[0]) : undefined;
  const [address, ...args] = words.slice(target === undefined ? 0 : 1);
  return { type: 'osc', target, address, args: args.map(oscArgument) };
}

function gpio([contact, ...length]: string[]): object {
  const [, count, unit] = /^(.*?)(ms|s)?$/.exec(length.join('').toLowerCase()) ?? [];
  const ms = length.length === 0 ? undefined : Math.round(Number(count) * (unit === 's' ? 1000 : 1));
  return { type: 'gpio', contact: Number(contact), ms };
}

const FORMS: Record<string, (words: string[]) => object> = {
  midi: (words) => ({ type: 'midi', bytes: hexBytes(words) }),
  note: (words) => channelMessage(0x90, ['note', 'velocity'], words),
  cc: (words) => channelMessage(0xb0, ['controller', 'value'], words),
  program: (words) => channelMessage(0xc0, ['program'], words),
  msc,
  osc,
  gpio,
};

/** Whether the text sets out to be an action, rather than prose such as a stage direction. */
export function looksLikeActions(text: string): boolean {
  return /^\s*((midi|msc|osc|gpio)\b|(note|cc|program)\s+\d+\s+\d)/i.test(text);
}

/** Actions are separated by semicolons or line ends. */
export function parseActions(text: string): Action[] {
  // A spreadsheet curls the quotes that people type.
  const straight = text.includes('"') ? text : text.replace(/[“”]/g, '"');
  const actions: string[][] = [[]];
  for (const word of straight.match(WORD) ?? []) {
    if (word === ';' || word === '\n') actions.push([]);
    else actions[actions.length - 1].push(word);
  }
  return actions
    .filter((words) => words.length > 0)
    .map(([kind, ...words]) =>
      at(quote([kind, ...words].join(' ')), () =>
        checkAction(FORMS[choiceOf(kind.toLowerCase(), 'the first word', FORMS)](words)),
      ),
    );
}

function formatOscArgument(value: OscArgument): string {
  if (typeof value !== 'object') return JSON.stringify(value);
  return /^-?\d+$/.test(String(value.float)) ? `${value.float}.0` : String(value.float);
}

function wordsOf(action: Action): (string | number | false)[] {
  switch (action.type) {
    case 'midi':
      return [formatHex(action.bytes)];
    case 'msc': {
      const { command, cue, list, path, device, format } = action;
      const numbers = [cue, list && `list=${list}`, path && `path=${path}`];
      return [command, ...numbers, device !== 127 && `device=${device}`, format !== 'lighting' && `format=${format}`];
    }
    case 'osc':
      return [action.target !== 1 && action.target, action.address, ...action.args.map(formatOscArgument)];
    case 'gpio':
      return [action.contact, `${action.ms}ms`];
  }
}

export function formatActions(actions: readonly Action[]): string {
  return actions.map((action) => [action.type, ...wordsOf(action).filter(Boolean)].join(' ')).join('; ');
}
