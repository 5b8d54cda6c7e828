import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../../engine/errors.js';
import { parseRate, type Rate, sameRate } from '../../../engine/timecode/rate.js';
import { checkOutput, discardOnInterrupt } from '../../../media/atomic-file.js';
import { FileSource } from '../../../media/audio/byte-source.js';
import { openAudio } from '../../../media/audio/open-audio.js';
import { findLtcStart, type LtcStart } from '../../../media/inspect/ltc-start.js';
import { readWaveHeaders, type WaveHeaders } from '../../../media/inspect/wave.js';
import { refuseOwnInput } from '../../../media/same-file.js';
import { type Stamp, stampedCopy } from '../../../media/wav/stamp.js';
import { writeBlocks } from '../../../media/write-blocks.js';
import { numberOption } from '../number-option.js';
import { startProgress } from '../progress.js';

interface Flags {
  channel?: number;
  rate?: Rate;
  updateIxml?: boolean;
  force?: boolean;
  json?: boolean;
}

/** Half the step between 30 and 29.97. */
const OFF_SPEED_PPM = 500;

async function readStart(path: string, { channel, rate }: Flags): Promise<LtcStart> {
  const audio = await openAudio(path);
  const progress = startProgress('Looking for LTC', audio.totalSamples);
  try {
    const ltc = await findLtcStart(audio, { channel, rate, onProgress: progress.update }).finally(progress.stop);
    for (const warning of audio.warnings) console.error(`warning: ${warning}`);
    if (ltc) return ltc;
    throw new Error(`no LTC was found in ${channel ? `channel ${channel} of ` : ''}${path}`);
  } finally {
    await audio.close();
  }
}

function warningsOf(ltc: LtcStart, { ixml }: WaveHeaders, { timeReference, rate, updateIxml }: Stamp): string[] {
  const isStale =
    (ixml?.timeReference ?? timeReference) !== timeReference || !sameRate(ixml?.timecodeRate ?? rate, rate);
  return [
    ltc.jumps && 'the LTC jumps; the stamp follows its first steady run',
    Math.abs(ltc.speedPpm ?? 0) > OFF_SPEED_PPM &&
      `the LTC runs ${ltc.speedPpm} ppm off ${rate.name}, and will drift from the stamp`,
    isStale &&
      !updateIxml &&
      'the iXML was kept, and still gives its old time or rate, which some editors prefer; --update-ixml changes it',
  ].filter((warning) => warning !== false);
}

async function stampFile(source: FileSource, input: string, output: string, flags: Flags): Promise<void> {
  const headers = await readWaveHeaders(source);
  const ltc = await readStart(input, flags);
  const { timeReference, timecode, channel } = ltc;
  if (timeReference === null || ltc.rate === null) {
    throw new Error(
      `the LTC in ${input} (from ${ltc.firstFrame}) never runs forwards at ${flags.rate?.name ?? 'a standard rate'}`,
    );
  }
  const stamp = { timeReference, rate: parseRate(ltc.rate), updateIxml: flags.updateIxml };
  const content = await stampedCopy(source, headers, stamp);
  const progress = startProgress('Copying', content.bytes);
  discardOnInterrupt();
  await writeBlocks(output, content, { overwrite: flags.force, onProgress: progress.update }).finally(progress.stop);
  for (const warning of warningsOf(ltc, headers, stamp)) console.error(`warning: ${warning}`);
  const previousTimeReference = headers.bext?.timeReference ?? null;
  if (flags.json)
    console.log(
      JSON.stringify({ file: output, timecode, rate: ltc.rate, timeReference, previousTimeReference, channel }),
    );
  else
    console.log(
      `${output}: starts at ${timecode} at ${ltc.rate} (time reference ${timeReference}), by the LTC on channel ${channel}`,
    );
}

async function run(input: string, given: string | undefined, flags: Flags): Promise<void> {
  const output = given ?? `${input.replace(/\.(wav|bwf|rf64)$/i, '')}-stamped.wav`;
  if (input === '-' || output === '-' || statSync(input, { throwIfNoEntry: false })?.isFIFO()) {
    throw new InputError('stamp works on files, not pipes');
  }
  refuseOwnInput(output, input);
  checkOutput(output, { overwrite: flags.force });
  const source = new FileSource(input);
  await stampFile(source, input, output, flags).finally(() => source.close());
}

export function define(command: Command): void {
  command
    .description('copy a WAV file, setting its time reference from its LTC track')
    .argument('<input>', 'a WAV, Broadcast WAV or RF64 file')
    .argument('[output]', 'the copy (default: the name with -stamped)')
    .option('--channel <number>', 'the LTC track, from 1 (default: found)', numberOption)
    .option('--rate <rate>', 'frame rate (default: found)', parseRate)
    .option('--update-ixml', 'also write the time and rate into iXML, adding it if there is none')
    .option('--force', 'replace an existing file')
    .option('--json', 'print a JSON object')
    .addHelpText('after', '\nExample:\n  timekeeper stamp take1.wav take1-stamped.wav --update-ixml')
    .action(run);
}
