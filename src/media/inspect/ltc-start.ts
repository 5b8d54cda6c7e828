// The time at a recording's first sample, by the LTC in it.
import type { LtcFrame } from '../../engine/ltc/frame.js';
import { RecordingAnalysis } from '../../engine/ltc/recording/analysis.js';
import { dateOfUserBits, flagsMeanDate, formatDate } from '../../engine/ltc/user-bits.js';
import { formatUserBits, groupFlagsOf } from '../../engine/ltc/word.js';
import { carrierOf } from '../../engine/timecode/carrier.js';
import { formatLabel, isValidLabel, labelToFrame, shortestDistance, wrapFrame } from '../../engine/timecode/label.js';
import { framesPerSecond, parseRate, type Rate } from '../../engine/timecode/rate.js';
import { Timecode } from '../../engine/timecode/timecode.js';
import type { AudioReader } from '../audio/audio-reader.js';
import { readLtc } from '../audio/read-ltc.js';

export interface LtcStart {
  /** Counted from 1. */
  channel: number;
  rate: string | null;
  /** At the first sample. Null, like `timeReference`, if the LTC never runs forwards at a known rate. */
  timecode: string | null;
  timeReference: number | null;
  /** The first frame that was read, and its sample. */
  firstFrame: string;
  firstSample: number;
  userBits: string;
  date?: string;
  /** How far its speed is from the rate's, by the recording's clock. */
  speedPpm: number | null;
  /** Whether it jumps in the part that was read, so that one start cannot describe it. */
  jumps: boolean;
}

export interface LtcSearch {
  channel?: number;
  /** In place of the rate that the signal shows. */
  rate?: Rate;
  /** How far into the audio to look for the first frame. */
  withinSeconds?: number;
  onProgress?(samples: number): void;
}

/** Ten seconds or so: enough to tell 29.97 from 30 and to see a deck settle. */
const ENOUGH_FRAMES = 300;
const STEADY_FRAMES = 20;
const LEAST_FRAMES = 2;
/** Recorders start on a frame, give or take the delay of their converters. */
const ON_THE_FRAME_S = 250e-6;

/** What each frame says the position of sample 0 is, in runs that agree. */
function agreeingRuns(frames: LtcFrame[], rate: Rate, sampleRate: number): number[][] {
  const carrier = carrierOf(rate);
  const runs: number[][] = [];
  for (const frame of frames) {
    if (frame.reverse || frame.drop !== rate.drop || !isValidLabel(frame, carrier)) continue;
    const position =
      labelToFrame(frame, carrier) * carrier.framesPerLabel - (frame.startSample * framesPerSecond(rate)) / sampleRate;
    const run = runs.at(-1) ?? [];
    const step = shortestDistance(position - run[run.length - 1], rate);
    if (Math.abs(step) < 0.25) run.push(run[run.length - 1] + step);
    else runs.push([position]);
  }
  return runs.filter((run) => run.length >= LEAST_FRAMES);
}

function placeOfFirstSample(
  runs: number[][],
  rate: Rate,
  sampleRate: number,
): Pick<LtcStart, 'timecode' | 'timeReference'> {
  const run = runs.find(({ length }) => length >= STEADY_FRAMES) ?? runs.toSorted((a, b) => b.length - a.length)[0];
  const early = run.slice(0, STEADY_FRAMES).sort((a, b) => a - b);
  const position = early[early.length >> 1];
  const samplesPerFrame = sampleRate / framesPerSecond(rate);
  const nearest = Timecode.fromFrames(position, rate).wrap();
  const awaySamples = Math.abs(position - Math.round(position)) * samplesPerFrame;
  return {
    timecode: `${awaySamples < ON_THE_FRAME_S * sampleRate ? nearest : Timecode.fromFrames(Math.floor(position), rate).wrap()}`,
    // Rounding must not tip a start that is on a frame into the frame before.
    timeReference:
      awaySamples < 1 ? nearest.toSamples(sampleRate, 'ceil') : Math.round(wrapFrame(position, rate) * samplesPerFrame),
  };
}

/** Null if there is no LTC. The caller closes `audio`. */
export async function findLtcStart(audio: AudioReader, search: LtcSearch = {}): Promise<LtcStart | null> {
  const { sampleRateHz } = audio;
  const analysis = new RecordingAnalysis(sampleRateHz);
  const frames: LtcFrame[] = [];
  let [lastLabel, stopAt] = ['', (search.withinSeconds ?? Infinity) * sampleRateHz];
  const { channel } = await readLtc(audio, {
    channel: search.channel,
    onFrame(frame): void {
      const label = formatLabel(frame, frame.drop);
      // A deck that stands still repeats its frame, for as long as it likes.
      if (frames.length >= ENOUGH_FRAMES || label === lastLabel) return;
      if (frames.length === 0) stopAt += ENOUGH_FRAMES * (frame.endSample - frame.startSample);
      if (!frame.reverse || frames.length === 0) frames.push({ ...frame });
      lastLabel = label;
      analysis.push(frame);
    },
    afterBlock(samples): boolean {
      search.onProgress?.(samples);
      return frames.length < ENOUGH_FRAMES && samples < stopAt;
    },
  });
  const report = analysis.report();
  if (channel === null || !report) return null;
  const rate = search.rate ?? (report.rate === null ? undefined : parseRate(report.rate));
  const runs = rate ? agreeingRuns(frames, rate, sampleRateHz) : [];
  const [{ userBits, flagBits }] = frames;
  const carrier = rate && carrierOf(rate);
  const date = carrier && flagsMeanDate(groupFlagsOf(flagBits, carrier.base)) ? dateOfUserBits(userBits) : undefined;
  return {
    channel,
    rate: rate?.name ?? null,
    ...(rate && runs.length > 0
      ? placeOfFirstSample(runs, rate, sampleRateHz)
      : { timecode: null, timeReference: null }),
    firstFrame: report.first.timecode,
    firstSample: Number(report.first.sample.toFixed(2)),
    userBits: formatUserBits(userBits),
    date: date && formatDate(date),
    speedPpm: carrier
      ? Math.round(((report.measuredFps.mean * carrier.framesPerLabel) / framesPerSecond(rate) - 1) * 1e6)
      : null,
    jumps: runs.length > 1,
  };
}
