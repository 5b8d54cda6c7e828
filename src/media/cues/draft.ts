// What every importer fills in, row by row.
import { checkCue, type SongMaps } from '../../engine/cues/check-show.js';
import { checkCount } from '../../engine/cues/checks.js';
import { labelOfTime } from '../../engine/cues/labels.js';
import {
  type Cue,
  type CueDetails,
  type CueTime,
  DEFAULT_LIST_NAME,
  SHOW_LIMITS,
  type Show,
  type Song,
} from '../../engine/cues/show.js';
import { InputError } from '../../engine/errors.js';
import type { TempoMap } from '../../engine/music/tempo-map.js';
import { framesPerDay } from '../../engine/timecode/label.js';
import type { Rate } from '../../engine/timecode/rate.js';

export const TIME_UNITS = ['seconds', 'ms', 'frames', 'samples'] as const;

export type TimeUnit = (typeof TIME_UNITS)[number];

export interface ImportOptions {
  /** For a file that does not state its own. Without it, the labels in the file suggest one. */
  readonly rate?: Rate;
  /** What a plain number counts, where the file does not say. Seconds, unless given. */
  readonly unit?: TimeUnit;
  readonly sampleRateHz?: number;
  /** For times in bars and beats, in a file that has no tempo map of its own. Its seconds count from 00:00:00:00. */
  readonly tempoMap?: TempoMap;
  /** Takes an EDL's edits even if it has markers. */
  readonly edits?: boolean;
}

interface ImportProblem {
  /** From 1. In a MIDI file or a JSON list, the number of the marker or entry. */
  readonly line: number;
  readonly message: string;
}

export interface ImportPreview {
  /** What kind of file it was taken for, in words. */
  readonly format: string;
  /** Checked, with every row that could be read. */
  readonly show: Show;
  /** The rows that were left out. */
  readonly problems: readonly ImportProblem[];
  /** What had to be assumed. */
  readonly notes: readonly string[];
}

/** A file with this many unreadable rows is not a cue list, and more of them would help nobody. */
const MAX_PROBLEMS = 1000;

export class Draft {
  readonly lists = new Map<string, Cue[]>();
  readonly songs: Song[] = [];
  readonly problems: ImportProblem[] = [];
  readonly notes = new Set<string>();
  songMaps: SongMaps = new Map();
  name = '';
  cueCount = 0;

  constructor(
    readonly format: string,
    readonly rate: Rate,
  ) {}

  /** Runs `read` for one row. If it refuses the row, that is noted and the import goes on. */
  row(line: number, read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems.push({ line, message: error.message });
    }
    checkCount('cues', this.cueCount, SHOW_LIMITS.cues);
    if (this.problems.length <= MAX_PROBLEMS) return;
    const [first] = this.problems;
    throw new InputError(
      `more than ${MAX_PROBLEMS} rows cannot be read; the first is line ${first.line}: ${first.message}`,
    );
  }

  /** A number is a frame at the draft's rate. */
  add(time: number | CueTime, details: Partial<CueDetails>, list = DEFAULT_LIST_NAME): void {
    const place = typeof time === 'number' ? { timecode: this.label(time) } : time;
    const cue = checkCue(Object.assign({}, details, place), this.rate, this.songMaps);
    if (!this.lists.has(list)) this.lists.set(list, []);
    this.lists.get(list)?.push(cue);
    this.cueCount++;
  }

  label(frame: number): string {
    if (frame < 0) throw new InputError('its time is before 00:00:00:00');
    if (frame >= framesPerDay(this.rate)) throw new InputError('its time is past 24 hours');
    return labelOfTime(frame, this.rate);
  }
}
