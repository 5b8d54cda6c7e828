import { lstatSync, mkdirSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import type { Command } from 'commander';
import { InputError, messageOf } from '../../../engine/errors.js';
import { HIGH_RATE_MODES } from '../../../engine/ltc/library/tape.js';
import { checkOutput, discardOnInterrupt } from '../../../media/atomic-file.js';
import { formatBytes } from '../../../media/byte-size.js';
import { parseChannel, parseLevel, parseRiseTime, parseSampleRate } from '../../../media/ltc-file/batch-fields.js';
import {
  type LtcFileOptions,
  type LtcFilePlan,
  layOutLtcFile,
  parseBits,
  planLtcFile,
} from '../../../media/ltc-file/plan.js';
import { renderLtcFile } from '../../../media/ltc-file/render.js';
import { checkFreeSpace, writeBlocks } from '../../../media/write-blocks.js';
import { Option } from '../commander.js';
import { startProgress } from '../progress.js';
import { writeOutput } from '../write-output.js';

interface Flags extends Partial<LtcFileOptions> {
  riseTime?: number;
  batch?: string;
  outDir?: string;
  dryRun?: boolean;
  force?: boolean;
  json?: boolean;
}

const BATCH_LIMIT_BYTES = 32 << 20;

const EXAMPLES = `
A batch is CSV with a header, or a JSON list of objects. Its columns are name and the options above; an option that
is given fills in for an empty cell.

Examples:
  timekeeper generate show.wav --start 01:00:00:00 --rate 25 --duration 10m --preroll 10s
  timekeeper generate --batch songs.csv --out-dir ltc --rate 29.97df --bits 24`;

function describe(
  path: string,
  { first, last, seconds, samples, bytes, options }: LtcFilePlan,
  json?: boolean,
): string {
  const { sampleRate, bits, channels, bext } = layOutLtcFile(options).format;
  const rate = first.rate.name;
  const { timeReference } = bext ?? {};
  if (json)
    return JSON.stringify({
      file: path,
      first,
      last,
      rate,
      seconds,
      samples,
      sampleRate,
      bits,
      channels,
      timeReference,
      bytes,
    });
  const audio = `${sampleRate} Hz, ${bits === '32f' ? 'float' : `${bits}-bit`}, ${channels === 1 ? 'mono' : `${channels} channels`}`;
  return `${path}: ${first} to ${last} at ${rate}, ${audio}, ${formatBytes(bytes)}`;
}

async function make(path: string, plan: LtcFilePlan, { dryRun, force, json }: Flags): Promise<void> {
  if (!dryRun && path === '-') {
    if (process.stdout.isTTY) throw new InputError('audio cannot go to a terminal; name a file or add a pipe');
    for (const block of renderLtcFile(plan)) await writeOutput(block);
    return;
  }
  const progress = startProgress(
    basename(path),
    plan.bytes,
    (done) => `${formatBytes(done)} of ${formatBytes(plan.bytes)}`,
  );
  const content = { bytes: plan.bytes, blocks: renderLtcFile(plan) };
  if (!dryRun)
    await writeBlocks(path, content, { overwrite: force, onProgress: progress.update }).finally(progress.stop);
  console.log(describe(path, plan, json));
}

function prepareFolder(folder: string, paths: string[], bytes: number, overwrite?: boolean): void {
  for (const path of paths) {
    checkOutput(path, { overwrite });
    const found = lstatSync(path, { throwIfNoEntry: false });
    if (found && !found.isFile())
      throw new InputError(`${path} is a link or a device, which could lead out of the output folder`);
  }
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`cannot make the folder ${folder}: ${messageOf(error)}`);
  }
  checkFreeSpace(folder, bytes);
}

async function makeBatch(list: string, flags: Flags): Promise<void> {
  const [{ readBatch }, { readTextFile }] = await Promise.all([
    import('../../../media/ltc-file/batch.js'),
    import('../../../media/text/file.js'),
  ]);
  const { jobs, warnings } = readBatch(readTextFile(list, BATCH_LIMIT_BYTES), flags);
  for (const warning of warnings) console.error(`warning: ${warning}`);
  const folder = flags.outDir ?? '.';
  const paths = jobs.map(({ name }) => join(folder, name));
  const bytes = jobs.reduce((sum, { plan }) => sum + plan.bytes, 0);
  if (!flags.dryRun) prepareFolder(folder, paths, bytes, flags.force);
  for (const [i, { plan }] of jobs.entries()) await make(paths[i], plan, flags);
  if (!flags.json) console.log(`${jobs.length} ${jobs.length === 1 ? 'file' : 'files'}, ${formatBytes(bytes)}`);
}

function run(file: string | undefined, given: Flags): Promise<void> {
  const flags = { ...given, riseTimeUs: given.riseTime };
  const { batch, duration, outDir } = flags;
  discardOnInterrupt();
  if (batch !== undefined && file !== undefined)
    throw new InputError('give a file or --batch, not both; a batch goes to --out-dir');
  if (batch !== undefined) return makeBatch(batch, flags);
  if (duration === undefined) throw new InputError('give --duration, such as 10m, or a list of files with --batch');
  if (/^\.(mp3|flac|aiff?|ogg|m4a|aac|mp4|mov)$/i.test(extname(file ?? ''))) {
    throw new InputError(`generate writes WAV, not ${extname(file ?? '')}; name the file .wav`);
  }
  const plan = planLtcFile({ ...flags, duration });
  if (outDir !== undefined && !flags.dryRun) prepareFolder(outDir, [], plan.bytes);
  return make(outDir === undefined ? (file ?? plan.fileName) : join(outDir, file ?? plan.fileName), plan, flags);
}

export function define(command: Command): void {
  command
    .description('write LTC to a Broadcast WAV file')
    .argument('[file]', 'the output, or "-" for a pipe (default: a name made from the settings)')
    .option('--start <timecode>', 'the frame at sample 0, or after the pre-roll (default: 00:00:00:00)')
    .option('--rate <rate>', 'frame rate (default: 25)')
    .option('--duration <time>', 'such as 90s, 2h or 00:10:00:00')
    .option('--preroll <time>', 'extra LTC before the start')
    .option('--sample-rate <hz>', 'samples a second (default: 48000)', parseSampleRate)
    .option('--bits <format>', '16, 24 or 32f (default: 16)', parseBits)
    .option('--channels <count>', 'how many the file has (default: 1)', parseChannel)
    .option('--ltc-channel <number>', 'put LTC on this channel only: a number from 1, left or right', parseChannel)
    .option('--level <dbfs>', 'peak level (default: -3)', parseLevel)
    .option('--rise-time <us>', 'of each edge; 0 is square (default: 40)', parseRiseTime)
    .option('--user-bits <hex>', 'eight hex digits, group 8 first')
    .option('--text <text>', 'four characters as user bits')
    .option('--date <date>', "a date as user bits, such as '2026-12-24 +01:00'; it rolls at midnight")
    .option('--clock', 'flag the labels as the time of day')
    .addOption(
      new Option('--high-rate <mode>', 'how more than 30 fps is carried (default: pairs)').choices(HIGH_RATE_MODES),
    )
    .option('--batch <list>', 'make one file for each row of a CSV or JSON list')
    .option('--out-dir <folder>', 'where the files go')
    .option('--dry-run', 'only say what would be written, and its size')
    .option('--force', 'replace existing files')
    .option('--json', 'print a JSON line for each file')
    .addHelpText('after', EXAMPLES)
    .action(run);
}
