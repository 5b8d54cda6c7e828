// A movie's tracks, and where their first samples are: in the sample tables or in the first fragment.
import { type BoxPlace, type BoxReader, fourCharacters } from './boxes.js';

export interface Track {
  id: number;
  /** `vide`, `soun`, `tmcd` and so on. */
  handler: string;
  timescale: number;
  /** The first sample description, from its size onwards. */
  description: DataView | undefined;
  /** Where the edit list starts in the media, in the track's timescale, and how long it waits before that. */
  editStart: number;
  editDelaySeconds: number;
  /** For `trex`'s default. */
  defaultDuration: number;
  samples: Samples | undefined;
}

export interface Samples {
  /** Runs of samples of one duration. */
  runs: { count: number; duration: number }[];
  /** When the first is shown, in the track's timescale. */
  firstTime: number;
  /** Where in the file the first is. */
  firstOffset: number;
}

const DESCRIPTION_BYTES = 128;
const TFHD_BASE_OFFSET = 1;

async function tableSamples(boxes: BoxReader, table: BoxPlace | undefined): Promise<Samples | undefined> {
  const times = await boxes.leaf(table, 'stts');
  if (!times?.sample_counts.length) return undefined;
  const chunks = (await boxes.leaf(table, 'stco')) ?? (await boxes.leaf(table, 'co64'));
  return {
    runs: times.sample_counts.map((count, i) => ({ count, duration: times.sample_deltas[i] })),
    firstTime: (await boxes.leaf(table, 'ctts'))?.sample_offsets[0] ?? 0,
    firstOffset: chunks?.chunk_offsets[0] ?? Number.POSITIVE_INFINITY,
  };
}

async function readTrack(boxes: BoxReader, trak: BoxPlace, movieTimescale: number): Promise<Track> {
  const table = await boxes.find(trak, 'mdia/minf/stbl');
  const handlerBody = await boxes.body(trak, 'mdia/hdlr', 12);
  const handler = handlerBody ? fourCharacters(handlerBody, 8) : '';
  const descriptions = table && (await boxes.body(table, 'stsd', DESCRIPTION_BYTES));
  const edits = (await boxes.leaf(await boxes.find(trak, 'edts'), 'elst'))?.entries ?? [];
  return {
    id: (await boxes.leaf(trak, 'tkhd'))?.track_id ?? 0,
    handler,
    timescale: (await boxes.leaf(await boxes.find(trak, 'mdia'), 'mdhd'))?.timescale ?? 0,
    description: descriptions && new DataView(descriptions.buffer.slice(8)),
    editStart: edits.find((edit) => edit.media_time >= 0)?.media_time ?? 0,
    editDelaySeconds: edits[0]?.media_time < 0 && movieTimescale ? edits[0].segment_duration / movieTimescale : 0,
    defaultDuration: 0,
    samples: handler === 'vide' || handler === 'tmcd' ? await tableSamples(boxes, table) : undefined,
  };
}

/** Empty if the file has no `moov`, as a DASH media segment has none. */
export async function readTracks(boxes: BoxReader): Promise<Track[]> {
  const movie = await boxes.find(undefined, 'moov');
  if (!movie) return [];
  const timescale = (await boxes.leaf(movie, 'mvhd'))?.timescale ?? 0;
  const tracks: Track[] = [];
  for await (const trak of boxes.children(movie, 'trak')) tracks.push(await readTrack(boxes, trak, timescale));
  const fragments = await boxes.find(movie, 'mvex');
  for await (const box of fragments ? boxes.children(fragments, 'trex') : []) {
    const { track_id, default_sample_duration } = await boxes.parse(box, 'trex');
    for (const track of tracks) if (track.id === track_id) track.defaultDuration = default_sample_duration;
  }
  return tracks;
}

/** From the track's first fragment: the durations of its `trun`, else its `tfhd`, else the movie's `trex`. */
export async function fragmentSamples(boxes: BoxReader, track?: Track, searched = 50): Promise<Samples | undefined> {
  let fragments = 0;
  for await (const moof of boxes.children(undefined, 'moof')) {
    for await (const traf of boxes.children(moof, 'traf')) {
      const header = await boxes.leaf(traf, 'tfhd');
      const run = header && (!track || header.track_id === track.id) ? await boxes.leaf(traf, 'trun') : undefined;
      if (!header || !run?.sample_count) continue;
      const usual = header.default_sample_duration || (track?.defaultDuration ?? 0);
      const listed = run.sample_duration.map((duration) => ({ count: 1, duration }));
      return {
        runs: listed.length > 0 ? listed : [{ count: run.sample_count, duration: usual }],
        firstTime:
          ((await boxes.leaf(traf, 'tfdt'))?.baseMediaDecodeTime ?? 0) + (run.sample_composition_time_offset[0] ?? 0),
        firstOffset: (header.flags & TFHD_BASE_OFFSET ? header.base_data_offset : moof.start) + run.data_offset,
      };
    }
    if (++fragments === searched) break;
  }
  return undefined;
}
