import type { Command } from 'commander';
import { InputError } from '../../../engine/errors.js';
import { type BoxFlags, boxOptionsOf, withBoxOptions } from '../box-options.js';

interface RunFlags extends BoxFlags {
  readonly demo?: boolean;
  readonly ltcIn?: string;
}

const EXAMPLES = `
It prints the console's address. The console's Settings page and docs/settings.md list the keys for --set.

Examples:
  timekeeper run --sim --demo
  timekeeper run --sim --ltc-in take.wav --set midi.port=/dev/ttyUSB0
  timekeeper run --set audio.device=hw:1,0 --set mode=generate --set generate.start=01:00:00:00`;

export function define(command: Command): void {
  command
    .description('run the box in real time, with its web console')
    .option('--sim', 'simulate every device that is not set')
    .option('--demo', 'with --sim: start the source deck, and open the console in a browser')
    .option('--ltc-in <file>', 'with --sim: play a recording into the inputs');
  withBoxOptions(command).addHelpText('after', EXAMPLES).action(run);
}

async function run(flags: RunFlags): Promise<void> {
  const { demo = false, ltcIn } = flags;
  if (!flags.sim && (demo || ltcIn !== undefined))
    throw new InputError(`${demo ? '--demo' : '--ltc-in'} plays into the simulated rack, so it needs --sim`);
  const options = { ...boxOptionsOf(flags), demo, ltcIn };
  const { runBox } = await import('../../../runtime/run-box.js');
  await runBox(options);
}
