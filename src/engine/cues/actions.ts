// What a cue can send.
import { InputError, quote } from '../errors.js';
import { choiceOf, listOf, objectWith, textOf, wholeNumberOf } from './checks.js';
import { MSC_COMMANDS, MSC_FORMATS, type MscMessage, splitMidi } from './midi-messages.js';
import { CONTACT_COUNT, OSC_TARGETS } from './program.js';

/** A whole number goes as an integer and any other as a float; `{ float: 1 }` sends a whole number as a float. */
export type OscArgument = string | number | boolean | { readonly float: number };

export type Action =
  /** One or more whole messages. */
  | { readonly type: 'midi'; readonly bytes: readonly number[] }
  | ({ readonly type: 'msc' } & MscMessage)
  /** `target` picks one of the destinations in the settings, so that a show file holds no address. */
  | { readonly type: 'osc'; readonly target: number; readonly address: string; readonly args: readonly OscArgument[] }
  | { readonly type: 'gpio'; readonly contact: number; readonly ms: number };

const MAX_MIDI_BYTES = 256;
const MAX_PULSE_MS = 60_000;
const MAX_OSC_ARGUMENTS = 32;
const MAX_OSC_TEXT = 256;

function midiAction(value: unknown): Action {
  const given = listOf(objectWith(value, ['type', 'bytes']).bytes, 'MIDI bytes', MAX_MIDI_BYTES);
  const bytes = given.map((byte) => wholeNumberOf(byte, 'a MIDI byte', 0, 255));
  splitMidi(bytes);
  return { type: 'midi', bytes };
}

function mscNumber(value: unknown, key: string): string {
  const text = textOf(value, key, 32);
  if (/^(\d+(\.\d+)*)?$/.test(text)) return text;
  throw new InputError(`a Show Control ${key} has only digits and points, unlike ${quote(text)}`);
}

function mscAction(value: unknown): Action {
  const given = objectWith(value, ['type', 'command', 'cue', 'list', 'path', 'device', 'format']);
  const command = choiceOf(given.command ?? 'go', 'command', MSC_COMMANDS);
  const [cue, list, path] = ['cue', 'list', 'path'].map((key) => mscNumber(given[key], key));
  const { takes } = MSC_COMMANDS[command];
  if ((list && !cue) || (path && !list)) throw new InputError('a path needs a list, and a list needs a cue');
  if (takes === 'nothing' && cue) throw new InputError(`${command} takes no cue`);
  if (takes === 'cue' && !cue) throw new InputError(`${command} needs a cue`);
  if (takes === 'macro') wholeNumberOf(cue && !list ? Number(cue) : undefined, 'the macro of fire', 0, 127);
  const device = wholeNumberOf(given.device ?? 127, 'device', 0, 127);
  return {
    type: 'msc',
    command,
    cue,
    list,
    path,
    device,
    format: choiceOf(given.format ?? 'lighting', 'format', MSC_FORMATS),
  };
}

function oscArgument(value: unknown): OscArgument {
  if (typeof value === 'boolean') return value;
  if (typeof value === 'string') {
    if (value.includes('\0')) throw new InputError('OSC text cannot hold a NUL');
    return textOf(value, 'OSC text', MAX_OSC_TEXT);
  }
  if (Number.isInteger(value)) return wholeNumberOf(value, 'an OSC integer', -(2 ** 31), 2 ** 31 - 1);
  const float = typeof value === 'number' ? value : objectWith(value, ['float']).float;
  if (typeof float !== 'number' || !Number.isFinite(Math.fround(float))) throw new InputError('float must be a number');
  return Number.isInteger(float) ? { float } : float;
}

function oscAction(value: unknown): Action {
  const given = objectWith(value, ['type', 'target', 'address', 'args']);
  const address = textOf(given.address, 'address', MAX_OSC_TEXT);
  if (!/^\/[!#-:<-~]*$/.test(address)) {
    throw new InputError(
      `${quote(address)} is not an OSC address, which starts with / and has no spaces, quotes, semicolons or accents`,
    );
  }
  const target = wholeNumberOf(given.target ?? 1, 'target', 1, OSC_TARGETS);
  return { type: 'osc', target, address, args: listOf(given.args, 'args', MAX_OSC_ARGUMENTS).map(oscArgument) };
}

function gpioAction(value: unknown): Action {
  const given = objectWith(value, ['type', 'contact', 'ms']);
  const contact = wholeNumberOf(given.contact, 'contact', 1, CONTACT_COUNT);
  return { type: 'gpio', contact, ms: wholeNumberOf(given.ms ?? 100, 'ms', 1, MAX_PULSE_MS) };
}

const READERS = { midi: midiAction, msc: mscAction, osc: oscAction, gpio: gpioAction };

/** Checks an action from outside, and fills in what it leaves out. */
export function checkAction(value: unknown): Action {
  return READERS[choiceOf(Object(value).type, 'type', READERS)](value);
}
