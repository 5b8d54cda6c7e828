// The one set of commands behind the panel, the console, the API and OSC.
import { InputError, quote } from './errors.js';
import type { Settings } from './settings/schema.js';
import { frameOfLabel, generatorRateOf } from './settings/timecodes.js';

export const COMMAND_HELP = {
  start: 'Runs the generator from where it stands.',
  stop: 'Stops the generator; LTC falls silent.',
  hold: 'Stops the generator; LTC repeats the frame.',
  reset: 'Takes the generator to its start time.',
  locate: 'Takes the generator to `timecode`.',
  skip: 'Moves the generator by `frames`; below zero, back.',
  jam: 'Takes the time of the best running source now. In generate mode the generator runs on from it.',
  return: 'Goes back to the preferred running source, even if it disagrees.',
  arm: 'Lets cues fire.',
  disarm: 'Stops cues from firing.',
} as const;

type CommandName = keyof typeof COMMAND_HELP;

export type Command =
  | { readonly command: Exclude<CommandName, 'locate' | 'skip'> }
  | { readonly command: 'locate'; readonly timecode: string }
  | { readonly command: 'skip'; readonly frames: number };

const TRANSPORT: readonly string[] = ['start', 'stop', 'hold', 'reset', 'locate', 'skip'];
const MAX_SKIP_FRAMES = 60 * 86_400;

/** Checks a command from outside against the settings in force. Throws an InputError that says what is wrong. */
export function parseCommand(raw: unknown, settings: Settings): Command {
  const { command, timecode, frames } = Object(raw) as Record<string, unknown>;
  if (typeof command !== 'string' || !Object.hasOwn(COMMAND_HELP, command)) {
    const given = typeof command === 'string' ? `${quote(command)} is not` : 'give';
    throw new InputError(`command: ${given} one of ${Object.keys(COMMAND_HELP).join(', ')}`);
  }
  if (TRANSPORT.includes(command) && settings.mode !== 'generate') {
    throw new InputError(
      `${command} works the generator, and the mode is ${settings.mode}; set mode to generate first`,
    );
  }
  if (command === 'locate') {
    if (typeof timecode !== 'string') throw new InputError('locate needs a timecode, as HH:MM:SS:FF');
    frameOfLabel(timecode, generatorRateOf(settings));
    return { command, timecode };
  }
  if (command === 'skip') {
    if (typeof frames === 'number' && Number.isInteger(frames) && Math.abs(frames) <= MAX_SKIP_FRAMES)
      return { command, frames };
    throw new InputError('skip needs frames, as a whole number of at most a day');
  }
  return { command } as Command;
}
