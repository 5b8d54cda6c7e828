import type { Command } from 'commander';
import { counted } from '../../../engine/counted.js';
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

function describeOffset(frames: number): string {
  if (Math.abs(frames) < 0.5) return 'agrees with the start';
  return `${counted(Math.abs(frames), 'frame')} ${frames < 0 ? 'behind' : 'ahead of'} the start`;
}

function describeStart({ timecode, rate, timeReference, channels }: Inspection): string {
  const isBareSound = channels !== null && timeReference === null;
  return timecode ?? (rate || isBareSound ? 'not given' : 'not known without a rate; give --rate');
}

function describeLtc({ ltc, ltcOffsetFrames: offset, channels }: Inspection, scanSeconds: number): Fact[] {
  if (!ltc) return channels !== null && scanSeconds > 0 ? [['LTC', `none found in the first ${scanSeconds} s`]] : [];
  const start = ltc.timecode ? `${ltc.timecode} at ${ltc.rate}` : 'not running forwards at a known rate';
  const agreement = offset === undefined ? '' : `; ${describeOffset(offset)}`;
  return [
    ['LTC', `${start}, on channel ${ltc.channel}${agreement}`],
    ['LTC first frame', `${ltc.firstFrame} at sample ${ltc.firstSample}`],
    ['LTC user bits', ltc.date ? `${ltc.userBits} (${ltc.date})` : ltc.userBits],
  ];
}

function describe(found: Inspection, scanSeconds: number): string {
  const { file, format, timecode, rate, rateFrom, ltc, ltcOffsetFrames, warnings, ...others } = found;
  return formatFacts([
    ['File', `${file} (${format})`],
    ['Start', describeStart(found)],
    ['Rate', rate && `${rate} (from the ${rateFrom})`],
    ...describeLtc(found, scanSeconds),
    ...detailRows(others),
  ]);
}

async function run(path: string, { rate, channel, scan, json }: Flags): Promise<void> {
  const withinSeconds = parseLength(scan, rate ?? RATES[25]).seconds;
  const found = await inspect(path, { rate, channel, withinSeconds });
  for (const warning of found.warnings) console.error(`warning: ${warning}`);
  console.log(json ? JSON.stringify(found) : describe(found, Number(withinSeconds.toFixed(3))));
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
