// Finds the frame rate and start of a video in a page or a program, with defaults for when it cannot.
import { InputError, messageOf } from '../../engine/errors.js';
import { type Rate, type RateLike, toRate, withDropIfAny } from '../../engine/timecode/rate.js';
import type { Timecode } from '../../engine/timecode/timecode.js';
import { blobSource } from '../audio/bytes.js';
import type { RandomAccess } from '../mp4/boxes.js';
import type { MovieTiming } from '../mp4/movie.js';

/** A File is a Blob, of which only the headers are read. */
type VideoBytes = Blob | Uint8Array | ArrayBuffer;

/** MP4 or MOV, or the text of a DASH manifest with a way to get the segments that it names. */
export type VideoSource = VideoBytes | { manifest: string; load(address: string): Promise<VideoBytes> };

export interface VideoTimingOptions {
  /** 30 by default. */
  rate?: RateLike;
  /** For segments that give none; 10000000 by default. */
  timescale?: number;
}

function accessTo(bytes: VideoBytes): RandomAccess {
  return blobSource(bytes instanceof Blob ? bytes : new Blob([bytes as ArrayBuffer]));
}

// The parsers are loaded late, since most users of the library never need them.
async function timingOf(source: VideoSource, timescale: number): Promise<MovieTiming> {
  if (!('manifest' in source))
    return (await import('../mp4/movie.js')).readMovie(accessTo(source), undefined, timescale);
  const { readDash } = await import('../mp4/dash.js');
  return readDash(source.manifest, async (address) => accessTo(await source.load(address)), timescale);
}

/** Dispatches `ready` after each `detect`, `error` before that if it failed, and `dropchange`. It suits `FramePlayer` as its options. */
export class VideoTiming extends EventTarget {
  /** Why the last `detect` failed, and the defaults are in use. */
  error: Error | undefined;
  private found: MovieTiming | undefined;
  private chosen: { rate?: RateLike; drop?: boolean } = {};

  constructor(private readonly defaults: VideoTimingOptions = {}) {
    super();
  }

  get rate(): Rate {
    const rate = toRate(this.chosen.rate ?? this.found?.rate ?? this.defaults.rate ?? 30);
    return withDropIfAny(rate, this.chosen.drop ?? rate.drop);
  }

  get timescale(): number {
    return this.found?.timescale ?? this.defaults.timescale ?? 10_000_000;
  }

  /** From the timecode track, if there is one. */
  get start(): Timecode | undefined {
    return this.found?.start;
  }

  /** Whether the frames differ in length, so that counting them by time is only approximate. */
  get variableRate(): boolean {
    return this.found?.variableRate ?? false;
  }

  get offsetSeconds(): number {
    return this.found?.offsetSeconds ?? 0;
  }

  /** Takes the place of what was found. Call it with `{}` to undo that. */
  override(chosen: { rate?: RateLike; drop?: boolean }): void {
    const rate = chosen.rate === undefined ? undefined : toRate(chosen.rate);
    const wasDrop = this.rate.drop;
    this.chosen = { rate, drop: chosen.drop };
    this.announceDrop(wasDrop);
  }

  /** Never rejects: see `error`. */
  async detect(source: VideoSource): Promise<this> {
    const wasDrop = this.rate.drop;
    [this.found, this.error] = [undefined, undefined];
    try {
      this.found = await timingOf(source, this.timescale);
      if (!this.found.rate) throw new InputError('it has no video with frame durations');
    } catch (error) {
      this.error = new InputError(`the frame rate was not found: ${messageOf(error)}`, { cause: error });
      this.dispatchEvent(new Event('error'));
    }
    this.announceDrop(wasDrop);
    this.dispatchEvent(new Event('ready'));
    return this;
  }

  private announceDrop(wasDrop: boolean): void {
    if (this.rate.drop !== wasDrop) this.dispatchEvent(new Event('dropchange'));
  }
}
