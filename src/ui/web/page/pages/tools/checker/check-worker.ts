// Reads a recording as `decode` and `inspect` do.
import { InputError, messageOf, quote } from '../../../../../../engine/errors.js';
import { RecordingAnalysis } from '../../../../../../engine/ltc/recording/analysis.js';
import { parseRate } from '../../../../../../engine/timecode/rate.js';
import type { AudioReader } from '../../../../../../media/audio/audio-reader.js';
import { blobSource } from '../../../../../../media/audio/bytes.js';
import { breakRows, countBreaks, describeNoLtc, recordingFacts } from '../../../../../../media/audio/ltc-findings.js';
import { readLtc } from '../../../../../../media/audio/read-ltc.js';
import { isWave } from '../../../../../../media/audio/riff.js';
import { openWav } from '../../../../../../media/audio/wav-reader.js';
import { detailRows } from '../../../../../../media/inspect/details.js';
import { type MediaFacts, movieFacts, offsetFrames } from '../../../../../../media/inspect/facts.js';
import { findLtcStart, type LtcStart } from '../../../../../../media/inspect/ltc-start.js';
import { inspectWave } from '../../../../../../media/inspect/wave.js';
import type { Facts } from '../parts.js';
import { serve } from '../worker.js';
import { type DecodedAudio, readerOf } from './decoded-audio.js';
import { headerFindings, signalFindings } from './findings.js';

export interface CheckJob {
  readonly file: File;
  /** From 1. Without it, the one with LTC is found. */
  readonly channel?: number;
  /** The browser's attempt at the audio, once the worker has asked for that. */
  readonly decoded?: DecodedAudio | string;
}

export interface Check {
  readonly verdict: 'good' | 'faults' | 'no LTC' | 'unread';
  readonly findings: readonly string[];
  readonly warnings: readonly string[];
  readonly channels: number;
  readonly signal: Facts;
  readonly header: Facts;
  readonly breaks: readonly string[][];
  readonly unlistedBreaks: number;
}

export type CheckAnswer = Check | 'needs decoding';

const NOTHING = { findings: [], warnings: [], channels: 0, signal: [], header: [], breaks: [], unlistedBreaks: 0 };
const NO_LTC_ADVICE = 'Look for the wrong track or input, a muted channel, or noise reduction in the recorder.';

async function readMovieHeader(file: File): Promise<MediaFacts | undefined> {
  const { isMovie, readMovie } = await import('../../../../../../media/mp4/movie.js');
  const source = blobSource(file);
  if (!(await isMovie(source))) return undefined;
  const timing = await readMovie(source).catch((error) => {
    throw new InputError(`cannot read ${quote(file.name)}: ${messageOf(error)}`);
  });
  return movieFacts('MP4 or MOV', timing);
}

function headerRows(header: MediaFacts | undefined, ltc: LtcStart | null): Facts {
  const rate = header?.rate ?? (ltc?.rate ? parseRate(ltc.rate) : undefined);
  const offset = header && offsetFrames(header, rate, ltc);
  return [
    ['Format', header?.format],
    ['Rate', header?.rate && `${header.rate.name} (from the ${header.rateFrom})`],
    ['Start', header && ((rate && header.startAt(rate)?.format()) ?? 'not given')],
    ['Start by the LTC', ltc?.timecode],
    ['LTC ahead by', offset === undefined ? undefined : `${offset} frames`],
    ['Date in the LTC', ltc?.date],
    ['Time reference', header?.timeReference],
    ...detailRows(header?.details ?? {}),
  ];
}

async function listen(
  open: () => Promise<AudioReader>,
  facts: MediaFacts | undefined,
  channel: number | undefined,
  onProgress: (share: number) => void,
): Promise<Check> {
  const audio = await open();
  const { sampleRateHz, channels, totalSamples } = audio;
  const header = facts && { sampleRate: sampleRateHz, ...facts };
  const analysis = new RecordingAnalysis(sampleRateHz);
  const reading = await readLtc(audio, {
    channel,
    onFrame: (frame) => analysis.push(frame),
    afterBlock(samples): boolean {
      onProgress(samples / (totalSamples ?? samples));
      return true;
    },
  });
  const report = analysis.report();
  const ltc = reading.channel === null ? null : await findLtcStart(await open(), { channel: reading.channel });
  const warnings = [...audio.warnings, ...(header?.warnings ?? [])];
  const known = { ...NOTHING, channels, warnings, header: headerRows(header, ltc) };
  if (!report)
    return {
      ...known,
      verdict: 'no LTC',
      findings: [`${describeNoLtc(reading, sampleRateHz, channel)}. ${NO_LTC_ADVICE}`],
    };
  const findings = [...signalFindings(report), ...(header ? headerFindings(header, ltc) : [])];
  return {
    ...known,
    verdict: findings.length > 0 ? 'faults' : 'good',
    findings,
    signal: recordingFacts(report, reading, channels),
    breaks: breakRows(report),
    unlistedBreaks: countBreaks(report) - report.breaks.length,
  };
}

serve(async ({ file, channel, decoded }: CheckJob, onProgress): Promise<CheckAnswer> => {
  const source = blobSource(file, quote(file.name));
  if (file.size === 0) throw new InputError(`${source.name} is empty`);
  const isWav = await isWave(source);
  const header = await (isWav ? inspectWave(source) : readMovieHeader(file));
  if (isWav && (await openWav(source)))
    return listen(() => openWav(source) as Promise<AudioReader>, header, channel, onProgress);
  if (decoded === undefined) return 'needs decoding';
  if (typeof decoded !== 'string') return listen(async () => readerOf(decoded), header, channel, onProgress);
  return { ...NOTHING, verdict: 'unread', findings: [decoded], header: headerRows(header, null) };
});
