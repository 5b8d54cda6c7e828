// The command line's frame: runs a command, and turns what it throws into one line and an exit status.
import { readFileSync } from 'node:fs';
import type * as commander from 'commander';
import { InputError, messageOf } from '../../engine/errors.js';
import { Command, CommanderError } from './commander.js';

/** By name, what the files in commands/ export. */
export type Commands = Record<string, { define(command: commander.Command): void }>;

const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;

function buildProgram(commands: Commands): commander.Command {
  const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
  const program = new Command('timekeeper')
    .description('Reads, regenerates, chases, jam-syncs and generates timecode.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride();
  for (const [name, { define }] of Object.entries(commands)) define(program.command(name));
  return program;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  process.stderr.write(`error: ${messageOf(error)}\n`);
  return error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILURE;
}

export async function runProgram(args: string[], loadCommands: () => Promise<Commands>): Promise<void> {
  // A reader such as `head` that closes the pipe has all that it wants.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? 0 : report(error)),
  );
  try {
    await buildProgram(await loadCommands()).parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = report(error);
  }
}
