// What an OSC message asks of the box.
import { COMMAND_HELP, type Command, parseCommand } from '../commands.js';
import { InputError, quote } from '../errors.js';
import { SettingError } from '../settings/change.js';
import { CLOCK_SETTINGS } from '../settings/groups/clock.js';
import { GENERATOR_SETTINGS } from '../settings/groups/generator.js';
import { OUTPUT_SETTINGS } from '../settings/groups/outputs.js';
import { SYNC_SETTINGS } from '../settings/groups/sync.js';
import { SETTING_SPECS, type SettingKey, type Settings } from '../settings/schema.js';

export const OSC_ROOT = '/timekeeper/';

export type OscRequest =
  | { readonly kind: 'command'; readonly command: Command }
  | { readonly kind: 'set'; readonly key: SettingKey; readonly value: unknown }
  | { readonly kind: 'get'; readonly key: SettingKey }
  | { readonly kind: 'status' };

/** What the box itself sends. Answering these would set two boxes talking for ever. */
const OWN_WORDS: readonly string[] = ['timecode', 'value', 'state', 'error'];

const OPEN_GROUPS = [SYNC_SETTINGS, GENERATOR_SETTINGS, OUTPUT_SETTINGS, CLOCK_SETTINGS];

/**
 * OSC carries no PIN, so it reaches only what works the show. A new setting is out of its reach unless it is in one of
 * these groups, or is an output's mute or delay.
 */
export function isOpenToOsc(key: string): key is SettingKey {
  const spec = SETTING_SPECS.get(key);
  if (!spec || spec.secret || /^(web|link)\./.test(key)) return false;
  return /\.(mute|delay)$/.test(key) || OPEN_GROUPS.some(({ settings }) => Object.hasOwn(settings, key));
}

function openKey(key: unknown): SettingKey {
  if (typeof key !== 'string') throw new InputError('give the key of a setting');
  if (isOpenToOsc(key)) return key;
  throw new SettingError(key, SETTING_SPECS.has(key) ? 'OSC cannot reach this setting' : 'there is no such setting');
}

function timecodeOf(args: readonly unknown[]): unknown {
  return args.length === 4 ? args.map((part) => String(part).padStart(2, '0')).join(':') : args[0];
}

/** Null for a message that is not for the box. Throws an InputError for one that is, but will not do. */
export function readRequest(address: string, args: readonly unknown[], settings: Settings): OscRequest | null {
  if (!address.startsWith(OSC_ROOT)) return null;
  const [word, ...path] = address.slice(OSC_ROOT.length).split('/').filter(Boolean);
  if (word === undefined || OWN_WORDS.includes(word)) return null;
  if (word === 'set' || word === 'get') {
    const [key, value] = path.length > 0 ? [path.join('.'), ...args] : args;
    return word === 'set' ? { kind: word, key: openKey(key), value } : { kind: word, key: openKey(key) };
  }
  // A value in the address leaves the argument to a button, which sends 1 when it is pressed and 0 when it is let go.
  const takesValue = (word === 'locate' || word === 'skip') && path.length === 0;
  if (!takesValue && (args[0] === 0 || args[0] === false)) return null;
  if (word === 'status') return { kind: 'status' };
  if (!Object.hasOwn(COMMAND_HELP, word) || (path.length > 0 && word !== 'locate' && word !== 'skip')) {
    throw new InputError(`${quote(address)} is not one of ${Object.keys(COMMAND_HELP).join(', ')}, set, get, status`);
  }
  const values = takesValue ? args : path;
  const frames = typeof values[0] === 'string' && values[0].trim() ? Number(values[0]) : values[0];
  return { kind: 'command', command: parseCommand({ command: word, timecode: timecodeOf(values), frames }, settings) };
}
