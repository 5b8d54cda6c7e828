// A show with every time worked out, in time order.
import type { TempoMap } from '../music/tempo-map.js';
import { wrapFrame } from '../timecode/label.js';
import { parseRate, type Rate } from '../timecode/rate.js';
import { type SongMaps, songMapsOf } from './check-show.js';
import { anchoredFrame, frameOfOffset, frameOfTime, labelOfTime } from './labels.js';
import type { Cue, Show, Song } from './show.js';
import { type SongFrames, SongTimes } from './song-times.js';

/** An instant that holds at any rate: `seconds` of real time after a frame of the day at the show's rate. */
interface Anchored {
  readonly anchor: number;
  readonly seconds: number;
}

export interface CompiledCue extends Anchored {
  readonly cue: Cue;
  /** Where it stands in the show: `show.lists[list].cues[index]`. */
  readonly list: number;
  readonly index: number;
  /** Within the day, its song's offset included. A cue on a beat falls inside a frame. */
  readonly frame: number;
  readonly timecode: string;
}

export interface CompiledShow {
  readonly show: Show;
  /** The rate of `frames`, `songTimes` and each cue's `frame` and `timecode`. */
  readonly rate: Rate;
  readonly cues: readonly CompiledCue[];
  readonly frames: Float64Array;
  /** In order of their starts, as in `songFrames` and `songTimes`. */
  readonly songs: readonly Song[];
  readonly songMaps: SongMaps;
  readonly songFrames: SongFrames;
  readonly songTimes: SongTimes;
}

function songFramesOf(songs: readonly Song[], rate: Rate): SongFrames {
  const starts = Float64Array.from(songs, ({ start }) => frameOfTime(start, rate));
  const ends = Float64Array.from(songs, ({ end }) => frameOfTime(end, rate));
  const zeros = Float64Array.from(songs, ({ offset }, i) => wrapFrame(starts[i] + frameOfOffset(offset, rate), rate));
  return { rate, starts, ends, zeros };
}

/**
 * Compiles a checked show for the `rate` that is running. If that is not the show's own, each label keeps its hours,
 * minutes, seconds and part of a second.
 */
export function compileShow(show: Show, rate: Rate = parseRate(show.rate)): CompiledShow {
  const written = parseRate(show.rate);
  const songs = show.songs.toSorted((a, b) => frameOfTime(a.start, written) - frameOfTime(b.start, written));
  const songMaps = songMapsOf(songs);
  const songFrames = songFramesOf(songs, written);
  const asWritten = new SongTimes(songFrames);
  const zeros = new Map(songs.map(({ name }, i) => [name, songFrames.zeros[i]]));

  function place(cue: Cue): Anchored {
    if ('song' in cue) {
      const seconds = (songMaps.get(cue.song) as TempoMap).positionToSeconds(cue.position);
      return { anchor: zeros.get(cue.song) as number, seconds };
    }
    const frame = frameOfTime(cue.timecode, written);
    return { anchor: wrapFrame(frame + (asWritten.offsets[asWritten.holding(frame)] ?? 0), written), seconds: 0 };
  }

  const cues = show.lists.flatMap((list, listIndex) =>
    list.cues.map((cue, index): CompiledCue => {
      const { anchor, seconds } = place(cue);
      const frame = anchoredFrame(anchor, seconds, written, rate);
      return { cue, list: listIndex, index, anchor, seconds, frame, timecode: labelOfTime(frame, rate) };
    }),
  );
  cues.sort((a, b) => a.frame - b.frame);
  const frames = Float64Array.from(cues, ({ frame }) => frame);
  return { show, rate, cues, frames, songs, songMaps, songFrames, songTimes: new SongTimes(songFrames, rate) };
}
