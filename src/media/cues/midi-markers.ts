// A MIDI file as a show: one song with its tempo map, and a cue for each marker.

import { carryTimecode } from '../../engine/cues/carry-timecode.js';
import { songMapsOf } from '../../engine/cues/check-show.js';
import { FRAME_TOLERANCE, labelOfTime } from '../../engine/cues/labels.js';
import { NO_OFFSET } from '../../engine/cues/show.js';
import type { TempoMapData } from '../../engine/music/sections.js';
import type { TempoMap } from '../../engine/music/tempo-map.js';
import { framesPerDay, wrapFrame } from '../../engine/timecode/label.js';
import { framesPerSecond, RATES } from '../../engine/timecode/rate.js';
import { readMidiFile } from '../midi-file.js';
import { Draft, type ImportOptions } from './draft.js';

/** A file that is only a tempo map ends at its last change, but its music goes on. */
const OPEN_END_S = 3600;

/** Every section moved later, those locked to audio time too. */
function delayed(map: TempoMap, delayS: number): TempoMapData {
  const move = <Section extends { seconds?: number }>(section: Section): Section =>
    section.seconds === undefined ? section : { ...section, seconds: section.seconds + delayS };
  return { startSeconds: delayS, tempos: map.tempos.map(move), meters: map.meters.map(move) };
}

export function readMidiMarkers(bytes: Uint8Array, name: string, options: ImportOptions): Draft {
  const { tempoMap, start, markers, lengthSeconds, hasNotes } = readMidiFile(bytes);
  const draft = new Draft('MIDI file', options.rate ?? start?.rate ?? RATES[25]);
  const { rate } = draft;
  const speed = framesPerSecond(rate);
  const startFrame = start ? carryTimecode(start, rate).exactFrames.toNumber() : 0;
  const first = Math.floor(startFrame);
  const length = Math.ceil(startFrame - first + (lengthSeconds + (hasNotes ? 0 : OPEN_END_S)) * speed);
  const song = name || 'Song';
  draft.songs.push({
    name: song,
    start: labelOfTime(first, rate),
    end: labelOfTime(first + Math.min(Math.max(1, length), framesPerDay(rate) - 1), rate),
    offset: NO_OFFSET,
    tempoMap: delayed(tempoMap, (startFrame - first) / speed),
  });
  draft.songMaps = songMapsOf(draft.songs);
  markers.forEach(({ name, seconds, quarters }, i) => {
    const time =
      quarters === null
        ? wrapFrame(Math.floor(startFrame + seconds * speed + FRAME_TOLERANCE), rate)
        : { song, position: tempoMap.quartersToPosition(quarters).toShortString() };
    draft.row(i + 1, () => draft.add(time, { name }));
  });
  return draft;
}
