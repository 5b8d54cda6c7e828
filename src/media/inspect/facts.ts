import type { Rate } from '../../engine/timecode/rate.js';
import { Timecode } from '../../engine/timecode/timecode.js';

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
