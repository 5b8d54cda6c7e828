import type { Command } from 'commander';
import { parseLength } from '../../../engine/timecode/job-times.js';
import { parseRate, RATES, type Rate } from '../../../engine/timecode/rate.js';
import { detailRows } from '../../../media/inspect/details.js';
import { type Inspection, inspect } from '../../../media/inspect/inspect.js';
import { type Fact, formatFacts } from '../facts.js';
import { numberOption } from '../number-option.js';

interface Flags {
  rate?: Rate;
  channel?: number;
  scan: string;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  timekeeper inspect take1.wav
  timekeeper inspect A001C003.mov --json
  timekeeper inspect 'shot.####.exr' --rate 24`;

function describeLtc({ ltc, ltcOffsetFrames: offset }: Inspection): Fact[] {
  if (!ltc) return [];
  const start = ltc.timecode ? `${ltc.timecode} at ${ltc.rate}` : 'not running forwards at a known rate';
  const agreement =
    offset !== undefined && Math.abs(offset) < 0.5 ? 'agrees with the start' : `${offset} frames from the start`;
  return [
    [
      'LTC',
      `${start}, on channel ${ltc.channel}${offset === undefined ? '' : `; ${agreement}`}${ltc.jumps ? '; it jumps' : ''}`,
    ],
    ['LTC first frame', `${ltc.firstFrame} at sample ${ltc.firstSample}`],
    ['LTC user bits', ltc.date ? `${ltc.userBits} (${ltc.date})` : ltc.userBits],
  ];
}

function describe(found: Inspection): string {
  const { file, format, timecode, rate, rateFrom, ltc, ltcOffsetFrames, warnings, ...others } = found;
  return formatFacts([
    ['File', `${file} (${format})`],
    ['Start', timecode ?? (rate ? 'not given' : 'not known without a rate; give --rate')],
    ['Rate', rate && `${rate} (from the ${rateFrom})`],
    ...describeLtc(found),
    ...detailRows(others),
  ]);
}

async function run(path: string, { rate, channel, scan, json }: Flags): Promise<void> {
  const found = await inspect(path, { rate, channel, withinSeconds: parseLength(scan, rate ?? RATES[25]).seconds });
  for (const warning of found.warnings) console.error(`warning: ${warning}`);
  console.log(json ? JSON.stringify(found) : describe(found));
}

export function define(command: Command): void {
  command
    .description("show a file's start timecode and rate, beside any LTC in its audio")
    .argument('<file>', 'WAV, MP4, MOV, a DASH manifest, an image sequence, or other media through ffprobe')
    .option('--rate <rate>', 'frame rate, where the file gives none or a wrong one', parseRate)
    .option('--channel <number>', 'the LTC track, from 1 (default: found)', numberOption)
    .option('--scan <time>', 'how far to look for LTC; 0 does not look', '60s')
    .option('--json', 'print a JSON object')
    .addHelpText('after', EXAMPLES)
    .action(run);
}
