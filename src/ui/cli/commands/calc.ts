import type { Command } from 'commander';
import { type CalculateOptions, calculator, summarise } from '../../../engine/calc/calculate.js';
import { InputError } from '../../../engine/errors.js';
import { TEXT_FORMS, type TextForm } from '../../../engine/timecode/format.js';
import { WHOLE_ROUNDINGS } from '../../../engine/timecode/fraction.js';
import { NAMED_FORMS } from '../../../engine/timecode/parse.js';
import type { Timecode } from '../../../engine/timecode/timecode.js';
import { framesPerFoot } from '../../../engine/timecode/units.js';
import { Option } from '../commander.js';
import { formatFacts } from '../facts.js';
import { numberOption } from '../number-option.js';

interface Options extends CalculateOptions {
  format?: TextForm;
  json?: boolean;
}

const EXAMPLES = `
Operators are + - * / % with a space on each side, and parentheses. An operand ending in @RATE is read at that rate.
Times: 01:00:00:00, 1:2:3, 1000, 86400f, 5400+00, 01:00:03.6, 00:00:10,960, 10h 20m 10s 1f, 1500ms, 48000samples.

Examples:
  timekeeper calc '01:00:00;00 + 90s * 2' --rate 29.97df
  timekeeper calc 01:00:00:00 --rate 23.976 --to 25 --json
  timekeeper calc --rate 25 --format frames < column.txt`;

function line(time: Timecode, { json, format, film, sampleRate }: Options): string {
  if (!json) return time.format(format, { film, sampleRate });
  return JSON.stringify({ ...summarise(time), formatted: format && time.format(format, { film, sampleRate }) });
}

function table(time: Timecode): string {
  const summary = summarise(time);
  return formatFacts([
    ['Timecode', `${summary.timecode} at ${summary.rate}`],
    ['Frames', summary.frames],
    ['Seconds', time.exactSeconds.toDecimal(9)],
    ['Runtime', summary.runtime],
    ['Premiere ticks', summary.premiereTicks],
    ['Feet+frames', `${summary.feetFrames} (35 mm), ${summary.feetFrames16} (16 mm)`],
  ]);
}

async function run(words: string[], options: Options, command: Command): Promise<void> {
  // An expression may start with "-", so commander lets unknown options through to here.
  const unknown = words.find((word) => /^--|^-[a-z]$/i.test(word));
  if (unknown)
    (command.allowUnknownOption(false) as Command & { unknownOption(flag: string): never }).unknownOption(unknown);
  const calculate = calculator(options);
  const expression = words.join(' ');
  if (words.length > 0 && expression !== '-') {
    const time = calculate(expression);
    console.log(options.json || options.format ? line(time, options) : table(time));
    return;
  }
  if (words.length === 0 && process.stdin.isTTY) {
    throw new InputError("give an expression, such as '01:00:00:00 + 90s', or pipe in a column of them");
  }
  const { convertColumn } = await import('../calc-column.js');
  await convertColumn((text) => line(calculate(text), options), options.json ?? false);
}

export function define(command: Command): void {
  command
    .description('do timecode sums and conversions')
    .argument('[expression...]', 'without one, or with "-", each line of standard input is worked out')
    .option('--rate <rate>', 'frame rate of the operands and the result', '25')
    .option('--to <rate>', 'convert the result, keeping its real time')
    .option('--rebase <rate>', 'move the result to another rate, keeping its frame count')
    .option('--speed <rate>', "run --rate's labels at this speed")
    .option('--wrap', 'wrap the result at midnight')
    .addOption(new Option('--round <mode>', 'how every step rounds to a frame').choices(WHOLE_ROUNDINGS))
    .addOption(
      new Option('--as <form>', 'read operands in a form whose shape clashes with another').choices(NAMED_FORMS),
    )
    .option('--film <format>', 'frames to a foot: 35mm (16, the default), 16mm (40) or a number', (text) =>
      framesPerFoot(text),
    )
    .option('--sample-rate <hz>', 'for times in samples (default: 48000)', numberOption)
    .addOption(new Option('--format <form>', 'print the result in this form alone').choices(TEXT_FORMS))
    .option('--json', 'print a JSON object')
    .allowUnknownOption()
    .addHelpText('after', EXAMPLES)
    .action(run);
}
