import type { Command } from 'commander';
import { RecordingAnalysis } from '../../../engine/ltc/recording/analysis.js';
import { formatElapsed } from '../../../engine/ltc/recording/wording.js';
import type { AudioReader } from '../../../media/audio/audio-reader.js';
import { describeNoLtc } from '../../../media/audio/ltc-findings.js';
import { openAudio } from '../../../media/audio/open-audio.js';
import { type LtcReading, type LtcReadingOptions, readLtc } from '../../../media/audio/read-ltc.js';
import { formatReport } from '../decode-report.js';
import { FrameLines } from '../frame-lines.js';
import { numberOption } from '../number-option.js';
import { startProgress } from '../progress.js';
import { writeOutput } from '../write-output.js';

interface Options {
  channel?: number;
  json?: boolean;
}

/** From a file, lines are written in batches of about this many bytes. From a pipe, they go out at once. */
const BATCH_BYTES = 1 << 16;

const EXAMPLES = `
WAV, BWF and RF64 are read directly, and other media through ffmpeg. The exit status is 1 if there is no LTC.

Examples:
  timekeeper decode take-12.wav
  timekeeper decode camera.mov --channel 2 --json
  arecord -f S16_LE -r 48000 | timekeeper decode - --json`;

async function readAll(audio: AudioReader, options: LtcReadingOptions, showProgress: boolean): Promise<LtcReading> {
  const elapsed = (samples: number): string => formatElapsed(samples / audio.sampleRateHz).slice(0, -4);
  const progress = startProgress('Reading', audio.totalSamples, elapsed);
  const afterBlock = (samplesRead: number): boolean | Promise<boolean> => {
    if (showProgress) progress.update(samplesRead);
    return options.afterBlock?.(samplesRead) ?? true;
  };
  const reading = await readLtc(audio, { ...options, afterBlock }).finally(() => progress.stop());
  for (const warning of audio.warnings) process.stderr.write(`warning: ${warning}\n`);
  if (reading.channel !== null) return reading;
  throw new Error(describeNoLtc(reading, audio.sampleRateHz, options.channel));
}

async function printFrames(audio: AudioReader, channel: number | undefined): Promise<void> {
  const batchBytes = audio.totalSamples === null ? 1 : BATCH_BYTES;
  const lines = new FrameLines();
  const flush = (): Promise<boolean> => writeOutput(lines.take()).then(() => true);
  const afterBlock = (): boolean | Promise<boolean> => lines.length < batchBytes || flush();
  await readAll(audio, { channel, onFrame: (frame) => lines.add(frame), afterBlock }, !process.stdout.isTTY);
  await flush();
}

async function printReport(audio: AudioReader, channel: number | undefined): Promise<void> {
  const analysis = new RecordingAnalysis(audio.sampleRateHz);
  const reading = await readAll(audio, { channel, onFrame: (frame) => analysis.push(frame) }, true);
  const report = analysis.report();
  if (report) await writeOutput(formatReport(report, reading, audio.channels));
}

export function define(command: Command): void {
  command
    .description('read the LTC in a recording, and report on it')
    .argument('<file>', 'an audio or video file, or - for standard input')
    .option('--channel <number>', 'the channel to read, counted from 1 (default: the one with LTC)', numberOption)
    .option('--json', 'print a JSON line for each frame instead of the report')
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, { channel, json }: Options) => {
      const audio = await openAudio(file);
      await (json ? printFrames : printReport)(audio, channel).finally(() => audio.close());
    });
}
