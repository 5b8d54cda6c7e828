// The command line's frame: finds the commands, and turns what they throw into one line and an exit status.
import type * as commander from 'commander';
import { InputError, messageOf } from '../../engine/errors.js';
import { Command, CommanderError } from './commander.js';

/** Each file in commands/ is the command of that name, and exports this. */
interface CommandModule {
  define(command: commander.Command): void;
}

// Importing the module would also load its promise and stream halves.
const { readdirSync, readFileSync } = process.getBuiltinModule('node:fs');

const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;

function commandNames(): string[] {
  const files = readdirSync(new URL('./commands/', import.meta.url));
  return files.filter((file) => file.endsWith('.js')).map((file) => file.slice(0, -'.js'.length));
}

async function buildProgram(requested: string | undefined): Promise<commander.Command> {
  const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'));
  const program = new Command('timekeeper')
    .description('Reads, regenerates, chases, jam-syncs and generates timecode.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride();
  const names = commandNames();
  // Loading one command alone keeps the start quick.
  for (const name of requested !== undefined && names.includes(requested) ? [requested] : names) {
    const module: CommandModule = await import(`./commands/${name}.js`);
    module.define(program.command(name));
  }
  return program;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  process.stderr.write(`error: ${messageOf(error)}\n`);
  return error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILURE;
}

export async function runProgram(args: string[]): Promise<void> {
  // A reader such as `head` that closes the pipe has all that it wants.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? 0 : report(error)),
  );
  try {
    await (await buildProgram(args[0])).parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = report(error);
  }
}
