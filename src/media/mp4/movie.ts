// The frame rate and start timecode of MP4 and MOV, whole or in fragments. It needs no Node.
import { InputError } from '../../engine/errors.js';
import { framesPerSecond, RATES, type Rate, snapRate, withDropIfAny } from '../../engine/timecode/rate.js';
import { Timecode } from '../../engine/timecode/timecode.js';
import { BoxReader, bytesAt, fourCharacters, type RandomAccess } from './boxes.js';
import { fragmentSamples, readTracks, type Samples, type Track } from './tracks.js';

export interface MovieTiming {
  /** Of the pictures. It is drop frame if the timecode track is. */
  rate?: Rate;
  timescale?: number;
  /** Whether the frames differ in length, so that counting them by time is only approximate. */
  variableRate?: boolean;
  /** When the first frame is shown. */
  offsetSeconds?: number;
  /** From the timecode track, at that track's own rate. */
  start?: Timecode;
  fragmented: boolean;
  hasAudio?: boolean;
}

const TMCD_DROP = 1;
const TMCD_SIGNED = 4;
const TMCD_BYTES = 33;
const FIRST_BOXES = /^(ftyp|styp|moov|moof|mdat|sidx|free|skip|wide|pnot|emsg|prft)$/;

export async function isMovie(source: RandomAccess): Promise<boolean> {
  return FIRST_BOXES.test(fourCharacters(await bytesAt(source, 0, 8), 4));
}

/** A coarse timescale spells 29.97 as a mix of two durations, so their mean is tried before the commonest. */
function rateOfSamples({ runs }: Samples, timescale: number): Pick<MovieTiming, 'rate' | 'variableRate'> {
  // The last sample is often cut short or drawn out.
  const steady = (runs.length > 1 && runs.at(-1)?.count === 1 ? runs.slice(0, -1) : runs).filter(
    (run) => run.count * run.duration > 0,
  );
  if (steady.length === 0 || timescale === 0) return {};
  const counts = new Map<number, number>();
  for (const { count, duration } of steady) counts.set(duration, (counts.get(duration) ?? 0) + count);
  const [[commonest]] = [...counts].sort((a, b) => b[1] - a[1]);
  const frames = steady.reduce((sum, { count }) => sum + count, 0);
  const ticks = steady.reduce((sum, { count, duration }) => sum + count * duration, 0);
  const variableRate = Math.max(...counts.keys()) - Math.min(...counts.keys()) > 1;
  const named: Rate[] = Object.values(RATES);
  const [mean, usual] = [snapRate(frames * timescale, ticks), snapRate(timescale, commonest)];
  // Over few frames, rounding to the timescale moves the mean by more than snapping allows.
  const withinRounding = named.filter(
    (rate) => !rate.drop && Math.abs((frames * timescale) / framesPerSecond(rate) - ticks) <= 1,
  );
  const rounded = counts.size > 1 && withinRounding.length === 1 ? withinRounding[0] : mean;
  return { rate: [mean, usual].find((rate) => named.includes(rate)) ?? rounded, variableRate };
}

async function startOf(
  track: Track,
  samples: Samples | undefined,
  source: RandomAccess,
): Promise<Timecode | undefined> {
  const { description, editStart, timescale } = track;
  if (!samples || !description || description.byteLength < TMCD_BYTES || fourCharacters(description, 4) !== 'tmcd')
    return undefined;
  const [flags, ticksPerSecond, frameTicks] = [20, 24, 28].map((at) => description.getUint32(at));
  const sample = await bytesAt(source, samples.firstOffset, 4);
  if (sample.byteLength < 4 || !ticksPerSecond || !frameTicks || !timescale) return undefined;
  const rate = withDropIfAny(snapRate(ticksPerSecond, frameTicks), (flags & TMCD_DROP) !== 0);
  // Some cameras count pairs of frames at 50 and 60, and say so in the frames to a second.
  const framesPerCount = Math.max(1, Math.round(rate.base / (description.getUint8(32) || rate.base)));
  const count = flags & TMCD_SIGNED ? sample.getInt32(0) : sample.getUint32(0);
  const trimmed = Timecode.fromSamples(editStart, timescale, rate, { round: 'nearest' });
  return trimmed.next(count * framesPerCount);
}

/** `segment` is the first media segment, if that is a file of its own. `timescale` is for a segment without its header. */
export async function readMovie(source: RandomAccess, segment = source, timescale = 0): Promise<MovieTiming> {
  const [boxes, fragments] = [new BoxReader(source), new BoxReader(segment)];
  const tracks = await readTracks(boxes);
  const [video, timecode] = ['vide', 'tmcd'].map((handler) => tracks.find((track) => track.handler === handler));
  const pictures =
    video?.samples ?? (video || tracks.length === 0 ? await fragmentSamples(fragments, video) : undefined);
  if (tracks.length === 0 && !pictures)
    throw new InputError('it has no movie header; it is unfinished, damaged or encrypted');
  const labels = timecode && (timecode.samples ?? (await fragmentSamples(fragments, timecode)));
  const start = timecode && (await startOf(timecode, labels, timecode.samples ? source : segment));
  const ticks = video?.timescale || timescale;
  const { rate, variableRate } = pictures ? rateOfSamples(pictures, ticks) : {};
  const offsetTicks = Math.max(0, (pictures?.firstTime ?? 0) - (video?.editStart ?? 0));
  return {
    rate: rate && withDropIfAny(rate, start?.rate.drop ?? false),
    timescale: ticks || undefined,
    variableRate,
    offsetSeconds: rate && (video?.editDelaySeconds ?? 0) + offsetTicks / ticks,
    start,
    fragmented: pictures !== undefined && !video?.samples,
    hasAudio: tracks.some((track) => track.handler === 'soun'),
  };
}
