import { shortestDistance } from '../../engine/timecode/label.js';
import { framesPerSecond, type Rate } from '../../engine/timecode/rate.js';
import { Timecode } from '../../engine/timecode/timecode.js';
import type { MovieTiming } from '../mp4/movie.js';
import type { LtcStart } from './ltc-start.js';

/** What one kind of file says of itself. */
export interface MediaFacts {
  format: string;
  rate?: Rate;
  /** Which part of the file gave the rate. */
  rateFrom?: string;
  /** The start at a rate, which is the file's own unless the user gives another. */
  startAt(rate: Rate): Timecode | undefined;
  sampleRate?: number;
  channels?: number;
  /** Samples from midnight to the first sample. */
  timeReference?: number;
  /** Whether it is worth looking for LTC. */
  mayHaveAudio: boolean;
  /** Whatever else is known, fit for JSON. */
  details: Record<string, unknown>;
  warnings: string[];
}

/** A start that is stored as a label keeps that label at another rate, as far as it can. */
export function relabel(start: Timecode | undefined): MediaFacts['startAt'] {
  return (rate) =>
    start && (Timecode.tryParse(start.format().replace(';', ':'), rate) ?? start.convert(rate, { round: 'floor' }));
}

export function movieFacts(
  format: string,
  { rate, start, timescale, variableRate, offsetSeconds, fragmented }: MovieTiming,
): MediaFacts {
  return {
    format,
    rate: start?.rate ?? rate,
    rateFrom: start ? 'timecode track' : rate && 'video',
    startAt: relabel(start),
    mayHaveAudio: false,
    details: { videoRate: rate?.name, timescale, variableRate, offsetSeconds, fragmented },
    warnings: variableRate ? ['the frames differ in length, so a count of them drifts from the time'] : [],
  };
}

/** How many frames the LTC is ahead of the file's own start. */
export function offsetFrames(facts: MediaFacts, rate: Rate | undefined, ltc: LtcStart | null): number | undefined {
  const start = rate && facts.startAt(rate);
  if (!start || !facts.sampleRate || ltc?.timeReference == null) return undefined;
  const ownSeconds = facts.timeReference === undefined ? start.seconds : facts.timeReference / facts.sampleRate;
  const frames = (ltc.timeReference / facts.sampleRate - ownSeconds) * framesPerSecond(rate);
  return Number(shortestDistance(frames, rate).toFixed(2));
}
