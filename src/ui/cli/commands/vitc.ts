import type { Command } from 'commander';
import { parseUserBits } from '../../../engine/ltc/user-bits.js';
import { parseEvent, type VitcEvent } from '../../../engine/vitc/sequence.js';
import { InvalidArgumentError, Option } from '../commander.js';
import { readVitc, type VitcFlags, writeVitc } from '../vitc-jobs.js';

const EXAMPLES = `
An event is a time from the first frame, a space, and one of: user-bits=HEX, text=ABCD, clear, jump=TIMECODE.

Examples:
  timekeeper vitc out.y4m --start 10:00:00:00 --rate 25 --duration 10s --event '5s jump=11:00:00:00'
  ffmpeg -i in.mov -f yuv4mpegpipe - | timekeeper vitc - --input - --start 10:00:00:00 | ffmpeg -i - out.mov
  timekeeper vitc --read out.mov`;

function parseSize(text: string): { width: number; height: number } {
  const match = /^(\d+)[x×](\d+)$/i.exec(text.trim());
  if (!match) throw new InvalidArgumentError('Write it as WIDTHxHEIGHT, such as 720x576.');
  return { width: Number(match[1]), height: Number(match[2]) };
}

function parseRows(text: string): number[] {
  if (!/^\d+(,\d+)*$/.test(text)) throw new InvalidArgumentError('Write it as a list, such as 24,25.');
  return text.split(',').map(Number);
}

export function define(command: Command): void {
  command
    .description('generate VITC, stamp it on video, or read it')
    .argument('<file>', 'the output: .y4m, raw video, or "-" for a pipe; with --read, the input')
    .option('--start <timecode>', 'of the first frame', '00:00:00:00')
    .option('--rate <rate>', "frame rate (default: the input's, or 25)")
    .option('--duration <time>', 'such as 10s (default: the whole input, or endless)')
    .option('--user-bits <hex>', 'eight hex digits, group 8 first', parseUserBits)
    .option('--event <event>', 'a timed change; may be repeated', (text, events: VitcEvent[] = []) => [
      ...events,
      parseEvent(text),
    ])
    .option('--input <file>', 'stamp this video instead of black; "-" is standard input')
    .addOption(
      new Option('--read', 'print the VITC of each frame').conflicts(['input', 'event', 'duration', 'userBits']),
    )
    .addOption(new Option('--format <format>', "default: by the file's name, or as the input").choices(['y4m', 'raw']))
    .option('--size <WxH>', 'of generated or raw video (default: 90x2 raw, a whole frame for Y4M)', parseSize)
    .addOption(
      new Option('--lines <system>', 'a whole frame with its vertical interval')
        .choices(['525', '625'])
        .conflicts('size'),
    )
    .option('--pixel-format <name>', 'gray (the default), rgb24, or planar YUV such as yuv422p')
    .option('--interlaced', 'give each field its own lines, and mark the second')
    .addOption(new Option('--field-order <first>', 'interlaced, with this field first').choices(['top', 'bottom']))
    .option('--rows <list>', 'the rows that carry VITC, from 0', parseRows)
    .option('--json', 'print a JSON object; with --read, a line for each frame')
    .option('--force', 'replace an existing file')
    .addHelpText('after', EXAMPLES)
    .action((file: string, flags: VitcFlags & { read?: boolean }) => (flags.read ? readVitc : writeVitc)(file, flags));
}
